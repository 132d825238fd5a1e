/** Internal: the map formats, and how their ways become junctions and roads. */
@NullMarked
package io.freshspot.files.map;

import org.jspecify.annotations.NullMarked;
