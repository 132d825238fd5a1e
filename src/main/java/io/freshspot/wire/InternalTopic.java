package io.freshspot.wire;

/** The topics between the service's stages. Their bytes are no part of the public contract. */
public enum InternalTopic {
  /** Into the user stage. Nothing expires: the service purges what it has read. */
  BY_USER("internal.by-user", Layout.HOP),
  /** Into the region stage, purged likewise. */
  BY_REGION("internal.by-region", Layout.HOP),
  /** The latest valid settings of every region, compacted, in one partition. */
  DIRECTORY("internal.directory", Layout.DIRECTORY);

  final String suffix;
  final Layout layout;

  InternalTopic(String suffix, Layout layout) {
    this.suffix = suffix;
    this.layout = layout;
  }
}
