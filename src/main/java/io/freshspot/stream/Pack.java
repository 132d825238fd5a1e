package io.freshspot.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the keys and values of stores and internal topics; {@link Unpack} reads them. Text carries
 * its length, so one id can never pass for the start of another.
 */
final class Pack {
  /** The first byte of every value. A change to any layout raises it, and keeps reading the old. */
  static final int FORMAT_VERSION = 1;

  private byte[] bytes = new byte[64];
  private int size;

  private Pack() {}

  static Pack key() {
    return new Pack();
  }

  static Pack value() {
    return new Pack().tag(FORMAT_VERSION);
  }

  Pack tag(int tag) {
    reserve(1);
    bytes[size++] = (byte) tag;
    return this;
  }

  Pack flag(boolean flag) {
    return tag(flag ? 1 : 0);
  }

  /** A number that is not negative, in seven bits a byte. */
  Pack count(int count) {
    int rest = count;
    for (; rest >= 0x80; rest >>>= 7) {
      tag(rest | 0x80);
    }
    return tag(rest);
  }

  /** Big-endian, so that keys sort by numbers that are not negative. */
  Pack number(long number) {
    reserve(Long.BYTES);
    ByteBuffer.wrap(bytes).putLong(size, number);
    size += Long.BYTES;
    return this;
  }

  Pack real(double real) {
    return number(Double.doubleToLongBits(real));
  }

  Pack blob(byte[] blob) {
    count(blob.length).reserve(blob.length);
    System.arraycopy(blob, 0, bytes, size, blob.length);
    size += blob.length;
    return this;
  }

  Pack text(String text) {
    return blob(text.getBytes(UTF_8));
  }

  <T> Pack optional(@Nullable T item, BiConsumer<Pack, T> writer) {
    flag(item != null);
    if (item != null) {
      writer.accept(this, item);
    }
    return this;
  }

  <T> Pack list(Collection<T> items, BiConsumer<Pack, T> writer) {
    count(items.size());
    items.forEach(item -> writer.accept(this, item));
    return this;
  }

  <T> Pack part(T item, BiConsumer<Pack, T> writer) {
    writer.accept(this, item);
    return this;
  }

  byte[] bytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
