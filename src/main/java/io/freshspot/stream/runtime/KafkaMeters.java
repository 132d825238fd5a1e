package io.freshspot.stream.runtime;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.core.instrument.util.NamedThreadFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.kafka.streams.KafkaStreams;

/** Shows the metrics of Kafka Streams and of its clients as meters. */
public final class KafkaMeters implements AutoCloseable {
  /** Kafka adds and drops metrics as tasks and connections come and go. */
  private static final Duration REFRESH = Duration.ofSeconds(5);

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(new NamedThreadFactory("freshspot-kafka-meters"));
  private final KafkaStreamsMetrics binder;

  public KafkaMeters(KafkaStreams streams, MeterRegistry registry) {
    binder = new KafkaStreamsMetrics(streams, List.of(), thread, REFRESH);
    binder.bindTo(registry);
  }

  @Override
  public void close() {
    thread.shutdownNow();
    binder.close();
  }
}
