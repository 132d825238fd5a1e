/**
 * What talks to the service over Kafka: feeding, watching, replaying, and looking after regions and
 * dead letters.
 */
@NullMarked
package io.freshspot.client;

import org.jspecify.annotations.NullMarked;
