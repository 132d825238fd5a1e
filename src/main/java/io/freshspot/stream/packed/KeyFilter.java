package io.freshspot.stream.packed;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongList;

/**
 * A Bloom filter of one page's keys, which errs on about one absent key in a hundred. It is stored,
 * so the hash is part of the format.
 */
final class KeyFilter {
  private static final int BITS_PER_KEY = 10;
  private static final int PROBES = 5;
  private static final long FNV_BASIS = 0xCBF29CE484222325L;
  private static final long FNV_PRIME = 0x100000001B3L;

  private KeyFilter() {}

  static long hash(byte[] key, int start, int length) {
    long hash = FNV_BASIS;
    for (int i = start; i < start + length; i++) {
      hash = (hash ^ (key[i] & 0xFF)) * FNV_PRIME;
    }
    return HashCommon.murmurHash3(hash);
  }

  static byte[] of(LongList hashes) {
    byte[] filter = new byte[hashes.size() * BITS_PER_KEY / Byte.SIZE + 1];
    for (int i = 0; i < hashes.size(); i++) {
      for (int probe = 0; probe < PROBES; probe++) {
        int bit = bit(filter, hashes.getLong(i), probe);
        filter[bit >>> 3] |= (byte) (1 << (bit & 7));
      }
    }
    return filter;
  }

  static boolean mayHold(byte[] filter, long hash) {
    for (int probe = 0; probe < PROBES; probe++) {
      int bit = bit(filter, hash, probe);
      if ((filter[bit >>> 3] & (1 << (bit & 7))) == 0) {
        return false;
      }
    }
    return true;
  }

  private static int bit(byte[] filter, long hash, int probe) {
    long mixed = Integer.toUnsignedLong((int) hash + probe * (int) (hash >>> 32));
    return (int) ((mixed * Byte.SIZE * filter.length) >>> 32);
  }
}
