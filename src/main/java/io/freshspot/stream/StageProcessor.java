package io.freshspot.stream;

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
final class StageProcessor<K> implements Processor<K, byte[], String, byte[]> {
  static final Duration TICK = Duration.ofMillis(100);

  private final Function<Task, Stage<K>> stages;
  private final Pace pace;
  private @Nullable Stage<K> stage;
  private @Nullable Cancellable timer;

  StageProcessor(Function<Task, Stage<K>> stages, Pace pace) {
    this.stages = stages;
    this.pace = pace;
  }

  static <K> StageProcessor<K> timed(Function<Task, Stage<K>> stages) {
    return new StageProcessor<>(stages, new Pace.Timed());
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    // A revived task comes here again, with the same processor and its old timer still set.
    close();
    Stage<K> fresh = stages.apply(new Task(context));
    stage = fresh;
    // Stream time would stop for good after one record dated far ahead.
    timer = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> pace.slice(fresh::tick));
  }

  @Override
  public void process(Record<K, byte[]> record) {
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
    }
  }
}
