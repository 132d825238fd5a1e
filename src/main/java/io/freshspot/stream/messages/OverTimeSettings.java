package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import java.util.concurrent.TimeUnit;

/** A region's settings for memory and asks. Each is off at 0. */
public record OverTimeSettings(long halfLifeSeconds, long askSeconds, long restSeconds) {
  public static final OverTimeSettings OFF = new OverTimeSettings(0, 0, 0);

  public boolean remembers() {
    return halfLifeSeconds > 0;
  }

  public boolean asks() {
    return askSeconds > 0;
  }

  public long halfLifeMillis() {
    return TimeUnit.SECONDS.toMillis(halfLifeSeconds);
  }

  public long askMillis() {
    return TimeUnit.SECONDS.toMillis(askSeconds);
  }

  public long restMillis() {
    return TimeUnit.SECONDS.toMillis(restSeconds);
  }

  static void write(BinaryWriter out, OverTimeSettings settings) {
    out.number(settings.halfLifeSeconds).number(settings.askSeconds).number(settings.restSeconds);
  }

  /** Every kind of value that holds a region's settings has these from its version 2. */
  static OverTimeSettings read(BinaryReader in) {
    return in.version() < 2 ? OFF : new OverTimeSettings(in.number(), in.number(), in.number());
  }
}
