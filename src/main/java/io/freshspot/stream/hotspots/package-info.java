/**
 * Internal: who is picked next and whose check-ins are broadcast, with the memory of what was told,
 * the open asks and the learned chances. It needs no Kafka, so the region stage and the backtest
 * both run it.
 */
@NullMarked
package io.freshspot.stream.hotspots;

import org.jspecify.annotations.NullMarked;
