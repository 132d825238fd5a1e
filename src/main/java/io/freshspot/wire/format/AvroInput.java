package io.freshspot.wire.format;

import io.freshspot.wire.Reason;
import io.freshspot.wire.UnusableRecordException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Avro's binary primitives. No length is believed unless that many bytes are really there. */
final class AvroInput {
  private final byte[] bytes;
  private final ByteBuffer numbers;
  private int position;

  AvroInput(byte[] bytes, int offset) {
    this.bytes = bytes;
    this.numbers = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    this.position = offset;
  }

  int remaining() {
    return bytes.length - position;
  }

  boolean readBoolean() {
    byte value = bytes[skip(1)];
    if (value != 0 && value != 1) {
      throw malformed("a boolean is neither 0 nor 1");
    }
    return value == 1;
  }

  long readLong() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = bytes[skip(1)];
      zigzag |= (long) (next & 0x7F) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw malformed("a number has more than ten bytes");
  }

  int readInt() {
    long value = readLong();
    if (value != (int) value) {
      throw malformed("an int has more than 32 bits");
    }
    return (int) value;
  }

  /** Which of so many union branches or enum symbols comes next. */
  int readChoice(int choices) {
    long choice = readLong();
    if (choice < 0 || choice >= choices) {
      throw malformed("it picks branch or symbol " + choice + " out of " + choices);
    }
    return (int) choice;
  }

  /** How many elements the next block of an array or map has; 0 after the last block. */
  long readBlockSize() {
    long count = readLong();
    if (count >= 0) {
      return count;
    }
    if (readLong() < 0 || count == Long.MIN_VALUE) {
      throw malformed("a block has a negative size");
    }
    return -count;
  }

  float readFloat() {
    return numbers.getFloat(skip(Float.BYTES));
  }

  double readDouble() {
    return numbers.getDouble(skip(Double.BYTES));
  }

  String readString() {
    int start = skip(readLong());
    return SafeText.utf8(bytes, start, position - start);
  }

  ByteBuffer readBytes() {
    int start = skip(readLong());
    return ByteBuffer.wrap(Arrays.copyOfRange(bytes, start, position));
  }

  /** Moves past so many bytes, and returns where they start. */
  int skip(long length) {
    if (length < 0 || length > remaining()) {
      throw malformed("it needs " + length + " more bytes where " + remaining() + " are left");
    }
    int start = position;
    position += (int) length;
    return start;
  }

  static UnusableRecordException malformed(String problem) {
    return new UnusableRecordException(Reason.MALFORMED, "the Avro value is broken: " + problem);
  }
}
