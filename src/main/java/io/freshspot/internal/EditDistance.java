package io.freshspot.internal;

import java.util.stream.IntStream;

/** How far one name is from another, to tell a misspelling from a different word. */
public final class EditDistance {
  private EditDistance() {}

  /** The Levenshtein distance. */
  public static int between(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[b.length()];
  }
}
