package io.freshspot.files.table;

import java.util.Collection;

/** What a caller hopes to find. It decides between the sheets or arrays of one file. */
public enum TableKind {
  CHECK_INS,
  FRIENDSHIPS,
  PLACES,
  /** Check-ins or friendships. */
  EITHER,
  /** A table of a folder. */
  OTHER;

  /** The refusal of a table that has a column for each user. */
  public static final String MATRIX =
      "this looks like an adjacency matrix; save it as a list of pairs";

  /** Whether these are the names of such a table's columns. */
  public boolean fits(Collection<String> names) {
    return switch (this) {
      case CHECK_INS ->
          hints(names, ColumnRole.TIME, ColumnRole.DATE)
              && hints(names, ColumnRole.LAT, ColumnRole.POINT, ColumnRole.PLACE);
      case FRIENDSHIPS ->
          hints(names, ColumnRole.USER, ColumnRole.FROM)
              && names.stream()
                  .anyMatch(n -> ColumnRole.FRIEND.isNamed(n) || ColumnRole.TO.isNamed(n));
      case PLACES ->
          hints(names, ColumnRole.LAT, ColumnRole.POINT)
              && names.stream().noneMatch(ColumnRole.USER::isNamed);
      case EITHER -> CHECK_INS.fits(names) || FRIENDSHIPS.fits(names);
      case OTHER -> false;
    };
  }

  /** Whether the caller can use friendships. */
  public boolean takesFriendships() {
    return this == FRIENDSHIPS || this == EITHER;
  }

  private static boolean hints(Collection<String> names, ColumnRole... roles) {
    for (ColumnRole role : roles) {
      if (names.stream().anyMatch(role::isNamedOrHintedBy)) {
        return true;
      }
    }
    return false;
  }
}
