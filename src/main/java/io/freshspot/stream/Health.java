package io.freshspot.stream;

/**
 * How an instance is doing.
 *
 * @param live false once it has stopped for good and only a restart helps
 * @param ready whether it is processing and its answers are current
 * @param cause why it is not ready, in one line; empty when it is
 */
public record Health(boolean live, boolean ready, String cause) {
  static final Health READY = new Health(true, true, "");

  static Health unready(String cause) {
    return new Health(true, false, cause);
  }

  static Health dead(String cause) {
    return new Health(false, false, cause);
  }
}
