package io.freshspot.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A walk in words, such as "450 m along A Street and B Avenue". */
public final class WalkText {
  private static final int MOST_NAMED = 3;

  private WalkText() {}

  /** Takes the street of each road in turn, or null where it has no name. */
  public static String of(double meters, Stream<@Nullable String> streets) {
    List<@Nullable String> roads = streets.toList();
    List<String> names =
        new ArrayList<>(roads.stream().filter(Objects::nonNull).distinct().toList());
    if (!names.isEmpty() && 2 * Collections.frequency(roads, null) > roads.size()) {
      names.add("unnamed ways");
    }
    String length = Double.isNaN(meters) ? "a walk" : Math.round(meters) + " m";
    if (names.size() < 2) {
      return names.isEmpty() ? length : length + " along " + names.get(0);
    }
    boolean all = names.size() <= MOST_NAMED;
    int listed = all ? names.size() - 1 : MOST_NAMED - 1;
    String last = all ? names.get(listed) : (names.size() - listed) + " more";
    return length + " along " + String.join(", ", names.subList(0, listed)) + " and " + last;
  }
}
