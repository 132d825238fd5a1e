package io.freshspot.client;

import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.AskWaypoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Simulates how the demo's users answer asks. Each has a lasting habit, which she follows most of
 * the time, so that the service has something to learn.
 */
final class DemoAnswers {
  private enum Answer {
    ACCEPT,
    DECLINE,
    IGNORE
  }

  private static final double SHARE_ACCEPTING = 0.5;
  private static final double SHARE_DECLINING = 0.25;
  private static final double CHANCE_TO_FOLLOW_HABIT = 0.85;

  private final DemoCrowd crowd;
  private final long seed;
  private final Random random;
  private final List<Ask> declined = new ArrayList<>();

  /** By user, the id of the ask that she is walking. */
  private final Map<String, String> accepted = new HashMap<>();

  DemoAnswers(DemoCrowd crowd, long seed) {
    this.crowd = crowd;
    this.seed = seed;
    random = new Random(seed);
  }

  /** Shows a user that an ask of hers has begun or ended. */
  void receive(Ask ask) {
    String user = ask.getUser();
    if (ask.getState() != AskState.ASKED) {
      if (accepted.remove(user, ask.getId())) {
        crowd.release(user);
      }
      return;
    }
    Answer answer = answerOf(user);
    if (answer == Answer.ACCEPT) {
      accepted.put(user, ask.getId());
      crowd.send(user, ask.getPath().stream().map(AskWaypoint::getNode).toList());
    } else if (answer == Answer.DECLINE) {
      declined.add(ask);
    }
  }

  /** The asks that were declined since the last call. */
  List<Ask> takeDeclined() {
    List<Ask> taken = List.copyOf(declined);
    declined.clear();
    return taken;
  }

  private Answer answerOf(String user) {
    double habit = new SplittableRandom(seed ^ user.hashCode()).nextDouble();
    double draw = random.nextDouble() < CHANCE_TO_FOLLOW_HABIT ? habit : random.nextDouble();
    if (draw < SHARE_ACCEPTING) {
      return Answer.ACCEPT;
    }
    return draw < SHARE_ACCEPTING + SHARE_DECLINING ? Answer.DECLINE : Answer.IGNORE;
  }
}
