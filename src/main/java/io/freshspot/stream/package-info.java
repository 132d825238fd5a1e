/**
 * The service on Kafka Streams. {@code ServiceTopology} joins the three stages, each in a folder of
 * its own, and {@link io.freshspot.stream.Service} runs it.
 */
@NullMarked
package io.freshspot.stream;

import org.jspecify.annotations.NullMarked;
