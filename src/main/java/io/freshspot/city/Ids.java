package io.freshspot.city;

import java.util.Comparator;

/** The one order of user and junction ids, which settles every tie. */
public final class Ids {
  /** By Unicode code point, which is also the order of the ids' UTF-8 bytes. */
  public static final Comparator<String> ORDER = Ids::compare;

  private Ids() {}

  private static int compare(String a, String b) {
    int shared = Math.min(a.length(), b.length());
    for (int i = 0; i < shared; i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return a.length() - b.length();
  }
}
