package io.freshspot.stream.hotspots;

import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a round. The next one starts from the last that was published.
 *
 * @param askIds by user, the open ask of each hotspot; empty in a region without asks
 * @param undecayed present if the region has memory
 */
public record RoundResult(
    long time, Selection selection, Map<String, String> askIds, @Nullable Undecayed undecayed) {
  /**
   * The figures of a selection that the mere passing of time does not change.
   *
   * @param baseline the baseline without memory
   * @param worth what the roads at the paths' junctions are worth without memory
   */
  public record Undecayed(double baseline, double worth, long lastToldAt) {}

  /** The hotspots' ids, in their order. */
  public Set<String> users() {
    return selection.hotspots().stream()
        .map(Hotspot::user)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /**
   * Whether subscribers who have this result would learn nothing from the other, apart from decay.
   */
  public boolean tellsTheSameAs(RoundResult other) {
    Selection next = other.selection;
    if (selection.users() != next.users()
        || !askIds.equals(other.askIds)
        || !Objects.equals(undecayed, other.undecayed)) {
      return false;
    }
    if (undecayed != null) {
      return withoutGains(selection).equals(withoutGains(next));
    }
    return selection.baseline() == next.baseline()
        && selection.welfare() == next.welfare()
        && selection.hotspots().equals(next.hotspots());
  }

  private static List<Hotspot> withoutGains(Selection selection) {
    return selection.hotspots().stream()
        .map(hotspot -> new Hotspot(hotspot.user(), 0, hotspot.path(), hotspot.chance()))
        .toList();
  }
}
