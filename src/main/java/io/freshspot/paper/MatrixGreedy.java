package io.freshspot.paper;

import io.freshspot.city.City;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The paper's Algorithm 1 as written: every pick works out Φ afresh for every user. */
public final class MatrixGreedy {
  /** Welfares that differ by a smaller share than this are a tie, but for rounding. */
  private static final double TIE = 1e-12;

  private MatrixGreedy() {}

  /** Up to k users in the order picked. A tie goes to the smaller id. */
  public static List<String> pick(City city, int k) {
    MatrixWelfare matrices = new MatrixWelfare(city);
    List<String> eligible = city.users().stream().filter(city::isEligible).toList();
    List<String> picked = new ArrayList<>();
    BitSet visited = new BitSet();
    double welfare = matrices.welfare(visited);
    while (picked.size() < k) {
      String best = null;
      for (String user : eligible) {
        int junction = city.junctionOf(user);
        if (!visited.get(junction)) {
          visited.set(junction);
          double with = matrices.welfare(visited);
          visited.clear(junction);
          if (with > welfare * (1 + TIE)) {
            welfare = with;
            best = user;
          }
        }
      }
      if (best == null) {
        break;
      }
      picked.add(best);
      visited.set(city.junctionOf(best));
    }
    return picked;
  }
}
