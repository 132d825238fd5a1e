/** Internal: a region's city in memory. */
@NullMarked
package io.freshspot.stream.index;

import org.jspecify.annotations.NullMarked;
