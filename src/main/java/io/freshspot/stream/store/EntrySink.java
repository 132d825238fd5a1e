package io.freshspot.stream.store;

/** Takes entries as parts of arrays, which it must not keep. */
@FunctionalInterface
public interface EntrySink {
  /** The value's length may be {@link EntryWriter#DELETED}. */
  void accept(
      byte[] key, int keyStart, int keyLength, byte[] value, int valueStart, int valueLength);
}
