package io.freshspot.files.source;

import io.freshspot.files.Source;
import java.io.InputStream;
import java.util.function.LongSupplier;

/** Refuses a small file that unpacks to a huge one. Real tables shrink less than thirtyfold. */
final class UnpackLimit {
  private static final long ALWAYS_ALLOWED_BYTES = 256L << 20;
  private static final long MAX_RATIO = 100;

  private final Source source;
  private final LongSupplier packedBytes;

  UnpackLimit(Source source, LongSupplier packedBytes) {
    this.source = source;
    this.packedBytes = packedBytes;
  }

  void check(long unpackedBytes) {
    if (unpackedBytes > Math.max(ALWAYS_ALLOWED_BYTES, MAX_RATIO * packedBytes.getAsLong())) {
      throw Sources.error(
          source,
          "unpacks past the limit of "
              + (ALWAYS_ALLOWED_BYTES >> 20)
              + " MiB and "
              + MAX_RATIO
              + " times its size; if you trust it, unpack it or save it as CSV first");
    }
  }

  /** The same bytes, held to the limit. */
  InputStream guard(InputStream unpacked) {
    return new WatchedBytes(unpacked) {
      @Override
      void passed(byte[] buffer, int offset, int count) {
        check(total());
      }
    };
  }
}
