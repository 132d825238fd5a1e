package io.freshspot.stream;

import io.freshspot.wire.Cluster;
import io.micrometer.core.instrument.MeterRegistry;

/** What all stages of an instance have in common. */
record Shared(
    Cluster cluster,
    ServiceConfig config,
    RegionDirectory directory,
    Board board,
    Hold hold,
    Meters meters) {

  static Shared of(Cluster cluster, ServiceConfig config, MeterRegistry meters) {
    return new Shared(
        cluster,
        config,
        new RegionDirectory(),
        new Board(),
        new Hold(config.backlogHold()),
        new Meters(meters));
  }
}
