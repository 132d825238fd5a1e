/**
 * What travels over Kafka: the topics, their records as Avro or JSON, the rules that make a record
 * usable, and the client for Confluent's registry protocol. {@code Cluster} is the way in.
 */
@NullMarked
package io.freshspot.wire;

import org.jspecify.annotations.NullMarked;
