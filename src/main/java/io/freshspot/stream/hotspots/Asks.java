package io.freshspot.stream.hotspots;

import io.freshspot.city.RoadMap;
import io.freshspot.select.Hotspot;
import io.freshspot.stream.messages.DeclineDetails;
import io.freshspot.wire.avro.AskState;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A region's open asks, and every way in which one begins, advances and ends. */
final class Asks {
  private final HotspotJournal journal;
  private final CityLink city;

  /** By user, oldest first. */
  private final Map<String, OpenAsk> open = new LinkedHashMap<>();

  private long nextOrder;

  Asks(CityLink city, HotspotJournal journal, List<OpenAsk> stillOpen) {
    this.journal = journal;
    this.city = city;
    stillOpen.stream().sorted(Comparator.comparingLong(OpenAsk::order)).forEach(this::add);
  }

  @Nullable OpenAsk of(String user) {
    return open.get(user);
  }

  /** Oldest first. */
  List<OpenAsk> all() {
    return List.copyOf(open.values());
  }

  void begin(Hotspot hotspot, RoadMap map, long now, long deadline) {
    OpenAsk ask =
        new OpenAsk(
            UUID.randomUUID().toString(),
            hotspot.user(),
            nextOrder,
            now,
            deadline,
            hotspot.path(),
            RecordRoom.fitAsk(hotspot.path(), map.along(hotspot.path())),
            0);
    add(ask);
    journal.askBegan(ask);
  }

  private void add(OpenAsk ask) {
    open.put(ask.user(), ask);
    nextOrder = ask.order() + 1;
  }

  /** Notes that she was at this junction of her path, which may be where she already stood. */
  void reach(OpenAsk ask, int index, long time, long askMillis) {
    if (index == ask.path().size() - 1) {
      end(ask, AskState.DONE, ask.whileOpen(time));
    } else if (index > ask.reached()) {
      OpenAsk advanced = ask.advancedTo(index, time + askMillis);
      open.put(ask.user(), advanced);
      journal.askAdvanced(advanced);
    }
  }

  void decline(String user, DeclineDetails decline) {
    OpenAsk ask = open.get(user);
    if (ask != null
        && decline.time() >= ask.askedAt()
        && (decline.ask() == null || ask.id().equals(decline.ask()))) {
      end(ask, AskState.DECLINED, ask.whileOpen(decline.time()));
    }
  }

  /** Ends the asks whose deadlines lie before this moment. Each ends as of its deadline. */
  void expire(long time) {
    all().stream()
        .filter(ask -> ask.deadline() < time)
        .forEach(ask -> end(ask, AskState.EXPIRED, ask.deadline()));
  }

  void withdraw(String user, long now) {
    OpenAsk ask = open.get(user);
    if (ask != null) {
      end(ask, AskState.WITHDRAWN, Math.max(ask.askedAt(), now));
    }
  }

  void withdrawIf(Predicate<OpenAsk> cannotGoOn, long now) {
    all().stream().filter(cannotGoOn).forEach(ask -> withdraw(ask.user(), now));
  }

  /** Withdraws her ask without the usual record of it, and erases the record that she had. */
  void forget(String user, long now) {
    OpenAsk ask = open.remove(user);
    if (ask != null) {
      journal.askEnded(ask, AskState.WITHDRAWN, Math.max(ask.askedAt(), now));
      // A round under way may have counted her as resting.
      city.tellPlanner(planner -> planner.putAnswers(user, null));
    }
    dropAnswers(user);
  }

  void dropAnswers(String user) {
    // A deletion would leave her id in the changelog of a region that never knew her.
    if (journal.answers(user) != null) {
      putAnswers(user, null);
    }
  }

  private void end(OpenAsk ask, AskState end, long time) {
    open.remove(ask.user());
    journal.askEnded(ask, end, time);
    AnswerRecord before =
        Objects.requireNonNullElse(journal.answers(ask.user()), AnswerRecord.NONE);
    putAnswers(ask.user(), before.after(end, time));
  }

  private void putAnswers(String user, @Nullable AnswerRecord answers) {
    journal.putAnswers(user, answers);
    city.tellPlanner(planner -> planner.putAnswers(user, answers));
  }
}
