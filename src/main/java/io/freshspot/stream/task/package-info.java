/**
 * Internal: what a stage gets from its Kafka Streams task: stores and sinks by name, batches
 * between the stages, and time slices.
 */
@NullMarked
package io.freshspot.stream.task;

import org.jspecify.annotations.NullMarked;
