package io.freshspot.stream.task;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.Record;

/**
 * One task's share of a stage of the topology. A stage is built from its stores whenever the task
 * starts or is revived, so nothing on the heap can outlive an aborted transaction.
 *
 * @param <K> the type of the keys that it reads
 */
public interface Stage<K> {
  /** Applies one record. An exception fails the task, and nothing of the record is kept. */
  void apply(Record<K, byte[]> record);

  /** Does background work, several times a second, until done or told to pause. */
  void tick(BooleanSupplier pause);

  default Duration tickEvery() {
    return StageProcessor.TICK;
  }

  /** Removes what the stage shows to the rest of the process. */
  void close();
}
