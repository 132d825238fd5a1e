package io.freshspot.stream.packed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.stream.store.SortedEntries;
import io.freshspot.stream.store.StoredEntry;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Keys that collide and are prefixes of each other, and values of every size. */
record RandomChanges(Random random) {
  static final byte[] LEAST = {1};
  static final byte[] MOST = {-1, -1, -1};

  byte[] key() {
    String key = "é" + random.nextInt(60);
    key +=
        switch (random.nextInt(6)) {
          case 0 -> "\0".repeat(random.nextInt(12));
          case 1 -> "/a long way to go/" + random.nextInt(10);
          case 2, 3 -> "/" + random.nextInt(60);
          default -> "";
        };
    return (random.nextInt(50) == 0 ? key.repeat(60) : key).getBytes(UTF_8);
  }

  byte[] value() {
    byte[] value = new byte[random.nextInt(random.nextInt(300) == 0 ? 40_000 : 100)];
    random.nextBytes(value);
    return value;
  }

  /** Makes one change to each store alike. Now and then it empties whole pages. */
  void apply(SortedEntries model, SortedEntries other) {
    List<StoredEntry> changes = new ArrayList<>();
    if (random.nextInt(400) == 0) {
      model.range(key(), MOST, random.nextInt(1000), changes);
      changes.replaceAll(entry -> new StoredEntry(entry.key(), null));
    } else {
      changes.add(new StoredEntry(key(), random.nextInt(4) == 0 ? null : value()));
    }
    for (StoredEntry change : changes) {
      model.put(change.key(), change.value());
      other.put(change.key(), change.value());
    }
  }

  static List<String> listed(SortedEntries entries, byte[] from, byte[] to, int most) {
    List<StoredEntry> found = new ArrayList<>();
    entries.range(from, to, most, found);
    HexFormat hex = HexFormat.of();
    return found.stream()
        .map(e -> hex.formatHex(e.key()) + "=" + hex.formatHex(e.value()))
        .toList();
  }

  static List<String> listed(SortedEntries entries) {
    return listed(entries, LEAST, MOST, Integer.MAX_VALUE);
  }
}
