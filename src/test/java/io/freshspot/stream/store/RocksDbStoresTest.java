package io.freshspot.stream.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.StateStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RocksDbStoresTest {
  @TempDir private Path folder;

  /** Each commit frees the batch whose size a metric asks for. */
  @Test
  void anotherThreadMayAskForTheUncommittedBytesDuringCommits() throws Exception {
    StreamsBuilder builder = new StreamsBuilder();
    builder.table(
        "in",
        Consumed.with(Serdes.String(), Serdes.String()),
        Materialized.<String, String>as(new RocksDbStores("store", opened -> {}))
            .withCachingDisabled());
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    settings.put("enable.transactional.statestores", true);
    try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), settings)) {
      StateStore store = driver.getAllStateStores().get("store");
      TestInputTopic<String, String> input =
          driver.createInputTopic("in", new StringSerializer(), new StringSerializer());
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Long> most =
          CompletableFuture.supplyAsync(
              () -> {
                long seen = 0;
                while (!done.get()) {
                  seen = Math.max(seen, store.approximateNumUncommittedBytes());
                }
                return seen;
              });
      try {
        for (int i = 0; i < 3000; i++) {
          input.pipeInput("key", "x".repeat(100));
        }
      } finally {
        done.set(true);
      }

      assertThat(most.get()).isBetween(0L, 1000L);
    }
  }
}
