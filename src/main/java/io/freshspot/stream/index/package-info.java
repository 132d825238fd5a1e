/**
 * Internal: a region's city in memory, and the worker that owns it. A stream thread only queues
 * changes for it, so a round sees the city as it was at its start.
 */
@NullMarked
package io.freshspot.stream.index;

import org.jspecify.annotations.NullMarked;
