package io.freshspot.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Damages values as broken producers and transports do. Much of the damage leaves them valid. */
final class Mutator {
  private static final List<byte[]> SPLICES =
      Stream.concat(
              Stream.of("feffffff0f", "ffffffffffffffffff01", "000000000000f87f", "eda080", "00")
                  .map(HexFormat.of()::parseHex),
              Stream.of("[".repeat(3000), "\"", "null", "-", "1e999", "000", "\\ud800", "東京")
                  .map(text -> text.getBytes(UTF_8)))
          .toList();

  private final Random random;

  Mutator(long seed) {
    random = new Random(seed);
  }

  /** A value that differs from the given one, at or after an index. */
  byte[] mutate(byte[] value, int from) {
    byte[] result = value;
    while (Arrays.equals(result, value)) {
      int at = random.nextInt(from, value.length);
      result =
          switch (random.nextInt(8)) {
            case 0 -> Arrays.copyOf(value, at);
            case 1 -> splice(value, at, 1 + random.nextInt(4), new byte[0]);
            case 2 ->
                splice(value, at, random.nextInt(9), SPLICES.get(random.nextInt(SPLICES.size())));
            case 3 -> splice(value, at, 1, new byte[] {(byte) random.nextInt()});
            default ->
                splice(value, at, 1, new byte[] {(byte) (value[at] ^ (1 << random.nextInt(8)))});
          };
    }
    return result;
  }

  private static byte[] splice(byte[] value, int at, int length, byte[] with) {
    int end = Math.min(value.length, at + length);
    return ByteBuffer.allocate(at + with.length + value.length - end)
        .put(value, 0, at)
        .put(with)
        .put(value, end, value.length - end)
        .array();
  }
}
