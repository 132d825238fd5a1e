package io.freshspot.stream.task;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Function;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Ties a {@link Stage} and its one timer to the life of a Kafka Streams task. */
public final class StageProcessor<K> implements Processor<K, byte[], String, byte[]> {
  public static final Duration TICK = Duration.ofMillis(100);

  private final Function<StageContext, Stage<K>> stages;
  private final TimeSlicer slicer;
  private final TaskResources resources;
  private @Nullable Stage<K> stage;
  private @Nullable StageContext stageContext;
  private @Nullable Cancellable timer;

  public StageProcessor(
      Function<StageContext, Stage<K>> stages, TimeSlicer slicer, TaskResources resources) {
    this.stages = stages;
    this.slicer = slicer;
    this.resources = resources;
  }

  public static <K> StageProcessor<K> timed(
      Function<StageContext, Stage<K>> stages, TaskResources resources) {
    return new StageProcessor<>(stages, new TimeSlicer.Timed(System::nanoTime), resources);
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    // A revived task comes here again, with the same processor and its old timer still set.
    close();
    StageContext given = new StageContext(context, resources);
    Stage<K> fresh = stages.apply(given);
    stageContext = given;
    stage = fresh;
    // Stream time would stop for good after one record dated far ahead.
    timer =
        context.schedule(
            fresh.tickEvery(),
            PunctuationType.WALL_CLOCK_TIME,
            now ->
                slicer.slice(
                    pause -> {
                      given.causedAt(now);
                      fresh.tick(pause);
                      given.tidy(pause);
                      resources.migrating().put(this, given.migratingStores());
                    }));
  }

  @Override
  public void process(Record<K, byte[]> record) {
    slicer.recordCame();
    requireNonNull(stageContext).causedAt(record.timestamp());
    requireNonNull(stage).apply(record);
  }

  @Override
  public void close() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
    if (stage != null) {
      stage.close();
      stage = null;
      stageContext = null;
      resources.migrating().remove(this);
    }
  }
}
