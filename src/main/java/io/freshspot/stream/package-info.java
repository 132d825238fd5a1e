/**
 * The Kafka Streams topology, its three stages and their stores. {@code Flow} is the topology on
 * one screen, and {@link io.freshspot.stream.Service} runs it.
 */
@NullMarked
package io.freshspot.stream;

import org.jspecify.annotations.NullMarked;
