package io.freshspot.stream.store;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;

/**
 * Kafka Streams with metrics that any thread may read. Those of a store call into RocksDB, which
 * would crash the process if the store closed meanwhile.
 */
public final class GuardedStreams extends KafkaStreams {
  private static final String STORE_GROUP = "stream-state-metrics";

  public GuardedStreams(Topology topology, Properties settings) {
    super(topology, settings);
  }

  @Override
  public Map<MetricName, ? extends Metric> metrics() {
    Map<MetricName, Metric> guarded = new LinkedHashMap<>(super.metrics());
    guarded.replaceAll(
        (name, metric) -> name.group().equals(STORE_GROUP) ? new StoreMetric(metric) : metric);
    return guarded;
  }

  private record StoreMetric(Metric unguarded) implements Metric {
    @Override
    public MetricName metricName() {
      return unguarded.metricName();
    }

    @Override
    public Object metricValue() {
      synchronized (TaskStore.CLOSING) {
        return unguarded.metricValue();
      }
    }
  }
}
