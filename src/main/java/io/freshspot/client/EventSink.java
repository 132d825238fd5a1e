package io.freshspot.client;

import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Friendship;

/** A stage on the way of users' events from a file to Kafka. */
public interface EventSink {
  void checkIn(CheckIn checkIn);

  void friendship(Friendship friendship);
}
