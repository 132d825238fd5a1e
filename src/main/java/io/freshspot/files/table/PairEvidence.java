package io.freshspot.files.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What the values of two columns say about whether both hold users. Check-ins that name a user, a
 * place and a time look like dated friendships in all else.
 */
public final class PairEvidence {
  private static final Pattern NUMBERS = Pattern.compile("[\\d\\s.,;|\\[\\]{}'\"]+");

  private final Set<String> firsts = new HashSet<>();
  private final Set<String> seconds = new HashSet<>();
  private final Set<List<String>> pairs = new HashSet<>();
  private int rows;
  private int selves;
  private int ascending;

  public PairEvidence(List<Row> sample, int firstColumn, int secondColumn) {
    for (Row row : sample) {
      String first = row.cell(firstColumn);
      String second = row.cell(secondColumn);
      if (!IdColumn.isMissing(first) && !IdColumn.isMissing(second)) {
        rows++;
        firsts.add(first);
        seconds.add(second);
        pairs.add(List.of(first, second));
        selves += first.equals(second) ? 1 : 0;
        int longer = second.length() - first.length();
        ascending += longer > 0 || (longer == 0 && first.compareTo(second) < 0) ? 1 : 0;
      }
    }
  }

  /** Whether some id is in both columns. */
  public boolean overlaps() {
    return firsts.stream().anyMatch(seconds::contains);
  }

  /** Whether one column holds only numbers and the other none. */
  public boolean differInForm() {
    return rows > 1
        && (onlyFirstHasNumbers(firsts, seconds) || onlyFirstHasNumbers(seconds, firsts));
  }

  private static boolean onlyFirstHasNumbers(Set<String> one, Set<String> other) {
    return one.stream().allMatch(IdColumn::isDigits)
        && other.stream().noneMatch(id -> NUMBERS.matcher(id).matches());
  }

  /** Whether pairs are listed both ways, or else once each, among ids that both columns have. */
  public boolean suggestsFriendships() {
    return overlaps() && (areMutual() || ascending == rows || (selves == 0 && !repeat()));
  }

  /**
   * Whether users return to places, and share them. Users and places that are numbered alike
   * overlap, but then also meet their own number.
   */
  public boolean suggestsVisits() {
    if (overlaps()) {
      return selves > 0 && repeat() && !areMutual();
    }
    return Math.min(firsts.size(), seconds.size()) > 1
        && rows > Math.max(firsts.size(), seconds.size());
  }

  private boolean areMutual() {
    long mutual =
        pairs.stream()
            .filter(pair -> !pair.get(0).equals(pair.get(1)))
            .filter(pair -> pairs.contains(List.of(pair.get(1), pair.get(0))))
            .count();
    return 10 * mutual >= pairs.size();
  }

  private boolean repeat() {
    return 20 * (rows - pairs.size()) > rows;
  }
}
