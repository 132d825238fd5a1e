package io.freshspot.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@link Pack} wrote. Only the service writes these bytes, so bad ones fail the task.
 */
final class Unpack {
  private final ByteBuffer bytes;

  private Unpack(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  /** Reads a key from this position on. */
  static Unpack key(byte[] key, int from) {
    Unpack in = new Unpack(key);
    in.bytes.position(from);
    return in;
  }

  static Unpack value(byte[] value) {
    Unpack in = new Unpack(value);
    int version = in.tag();
    if (version != Pack.FORMAT_VERSION) {
      throw new IllegalStateException(
          "stored data has format version %d, but this release reads version %d; run a newer one"
              .formatted(version, Pack.FORMAT_VERSION));
    }
    return in;
  }

  int tag() {
    return bytes.get() & 0xFF;
  }

  boolean flag() {
    return tag() != 0;
  }

  int count() {
    int count = 0;
    int shift = 0;
    int next;
    do {
      next = tag();
      count |= (next & 0x7F) << shift;
      shift += 7;
    } while (next >= 0x80);
    return count;
  }

  long number() {
    return bytes.getLong();
  }

  double real() {
    return bytes.getDouble();
  }

  byte[] blob() {
    int length = count();
    int start = skip(length);
    return Arrays.copyOfRange(bytes.array(), start, start + length);
  }

  String text() {
    int length = count();
    return new String(bytes.array(), skip(length), length, UTF_8);
  }

  <T> @Nullable T optional(Function<Unpack, T> reader) {
    return flag() ? reader.apply(this) : null;
  }

  <T> List<T> list(Function<Unpack, T> reader) {
    List<T> items = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      items.add(reader.apply(this));
    }
    return items;
  }

  /** Checks that the bytes are there before anything is allocated for them. */
  private int skip(int length) {
    int start = bytes.position();
    Objects.checkFromIndexSize(start, length, bytes.limit());
    bytes.position(start + length);
    return start;
  }
}
