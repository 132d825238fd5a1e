package io.freshspot.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the keys and values of stores and internal topics; {@link BinaryReader} reads them. Text
 * carries its length, so one id can never pass for the start of another.
 */
public final class BinaryWriter {

  private static final int MOST_NUMBER_BYTES = 10;

  private byte[] bytes = new byte[64];
  private int size;

  private BinaryWriter() {}

  public static BinaryWriter key() {
    return new BinaryWriter();
  }

  /** Starts a value in the newest layout of its kind. */
  public static BinaryWriter value(StoredFormat format) {
    return new BinaryWriter().tag(format.newestVersion());
  }

  public BinaryWriter tag(int tag) {
    reserve(1);
    bytes[size++] = (byte) tag;
    return this;
  }

  public BinaryWriter flag(boolean flag) {
    return tag(flag ? 1 : 0);
  }

  /** A number that is not negative, in seven bits a byte. */
  public BinaryWriter count(int count) {
    return unsigned(count);
  }

  /** Big-endian, so that keys sort by numbers that are not negative. */
  public BinaryWriter number(long number) {
    reserve(Long.BYTES);
    ByteBuffer.wrap(bytes).putLong(size, number);
    size += Long.BYTES;
    return this;
  }

  public BinaryWriter real(double real) {
    return number(Double.doubleToLongBits(real));
  }

  public BinaryWriter blob(byte[] blob) {
    return count(blob.length).raw(blob, 0, blob.length);
  }

  /** Bytes without their length. */
  public BinaryWriter raw(byte[] source, int start, int length) {
    reserve(length);
    System.arraycopy(source, start, bytes, size, length);
    size += length;
    return this;
  }

  /** Any number, in fewer bytes the nearer it is to 0. */
  public BinaryWriter shortNumber(long number) {
    return unsigned((number << 1) ^ (number >> 63));
  }

  private BinaryWriter unsigned(long number) {
    byte[] into = reserve(MOST_NUMBER_BYTES).bytes;
    int at = size;
    long rest = number;
    for (; (rest >>> 7) != 0; rest >>>= 7) {
      into[at++] = (byte) (rest | 0x80);
    }
    into[at] = (byte) rest;
    size = at + 1;
    return this;
  }

  public BinaryWriter text(String text) {
    int start = size;
    count(text.length()).reserve(text.length());
    // Ids are mostly ASCII, which needs no array of its own.
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next >= 0x80) {
        size = start;
        return blob(text.getBytes(UTF_8));
      }
      bytes[size + i] = (byte) next;
    }
    size += text.length();
    return this;
  }

  public <T> BinaryWriter optional(@Nullable T item, BiConsumer<BinaryWriter, T> writer) {
    flag(item != null);
    if (item != null) {
      writer.accept(this, item);
    }
    return this;
  }

  public <T> BinaryWriter list(Collection<T> items, BiConsumer<BinaryWriter, T> writer) {
    count(items.size());
    items.forEach(item -> writer.accept(this, item));
    return this;
  }

  public <T> BinaryWriter part(T item, BiConsumer<BinaryWriter, T> writer) {
    writer.accept(this, item);
    return this;
  }

  public int size() {
    return size;
  }

  public byte[] bytes() {
    return Arrays.copyOf(bytes, size);
  }

  /** Makes room for so many more bytes. */
  public BinaryWriter reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
    return this;
  }
}
