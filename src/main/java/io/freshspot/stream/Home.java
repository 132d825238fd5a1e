package io.freshspot.stream;

/**
 * One life of a region. Removing a region ends its generation, so that whatever is still stored or
 * under way for the old one cannot be taken for the new.
 */
record Home(String region, int generation) {
  static void write(Pack out, Home home) {
    out.text(home.region).count(home.generation);
  }

  static Home read(Unpack in) {
    return new Home(in.text(), in.count());
  }
}
