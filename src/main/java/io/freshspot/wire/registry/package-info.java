/** Internal: the client for Confluent's schema registry protocol. */
@NullMarked
package io.freshspot.wire.registry;

import org.jspecify.annotations.NullMarked;
