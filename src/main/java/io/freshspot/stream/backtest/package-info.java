/**
 * Internal: plays recorded history in memory, under the service's own policy and under simple ones,
 * with simulated answers.
 */
@NullMarked
package io.freshspot.stream.backtest;

import org.jspecify.annotations.NullMarked;
