/** Internal: the indexes over a road map, and how one map differs from the next. */
@NullMarked
package io.freshspot.city.map;

import org.jspecify.annotations.NullMarked;
