package io.freshspot.stream.backtest;

import io.freshspot.city.LiveCity;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.select.Hotspot;
import io.freshspot.stream.hotspots.AnswerRecord;
import io.freshspot.stream.hotspots.CityLink;
import io.freshspot.stream.hotspots.HotspotJournal;
import io.freshspot.stream.hotspots.HotspotTracker;
import io.freshspot.stream.hotspots.OpenAsk;
import io.freshspot.stream.hotspots.RoundPlanner;
import io.freshspot.stream.hotspots.RoundResult;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.wire.avro.AskState;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The running service's policy: its {@link HotspotTracker} under a manual clock, with no store. */
public final class ServicePolicy implements Policy {
  private final Map<String, AnswerRecord> answers = new HashMap<>();
  private final Set<String> newlyAsked = new HashSet<>();
  private final RoundPlanner planner;
  private final HotspotTracker tracker;
  private final boolean asks;
  private long now;

  public ServicePolicy(RegionSettings settings, LiveCity city) {
    planner = new RoundPlanner("backtest", city);
    tracker = new HotspotTracker(settings, new DirectLink(city, planner), new Journal(), List.of());
    asks = settings.overTime().asks();
  }

  @Override
  public void checkIn(String user, TimedPosition position) {
    tracker.checkIn(user, position, now);
  }

  @Override
  public void left(String user) {
    tracker.withdraw(user, now);
  }

  /** Without asks, every selection counts as a request to each of its hotspots. */
  @Override
  public List<Hotspot> ask(long time) {
    now = time;
    newlyAsked.clear();
    tracker.expire(now);
    RoundResult result = tracker.endRound(planner.plan(tracker.beginRound(now, true)), now);
    tracker.setPublished(result);
    return result.selection().hotspots().stream()
        .filter(hotspot -> !asks || newlyAsked.contains(hotspot.user()))
        .toList();
  }

  private record DirectLink(LiveCity city, RoundPlanner planner) implements CityLink {
    @Override
    public RoadMap map() {
      return city.city().map();
    }

    @Override
    public int snap(RoadMap map, double lat, double lon) {
      return city.junctionAt(lat, lon);
    }

    @Override
    public void tellPlanner(Consumer<RoundPlanner> change) {
      change.accept(planner);
    }
  }

  private final class Journal implements HotspotJournal {
    @Override
    public void askBegan(OpenAsk ask) {
      newlyAsked.add(ask.user());
    }

    @Override
    public void askAdvanced(OpenAsk ask) {}

    @Override
    public void askEnded(OpenAsk ask, AskState end, long time) {}

    @Override
    public @Nullable AnswerRecord answers(String user) {
      return answers.get(user);
    }

    @Override
    public void putAnswers(String user, @Nullable AnswerRecord record) {
      answers.compute(user, (unused, old) -> record);
    }

    @Override
    public void roadTold(RoadName road, long time) {}
  }
}
