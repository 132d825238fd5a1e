/** Internal: a city reduced to weighted coverage, and the pruned search for its best paths. */
@NullMarked
package io.freshspot.select.paths;

import org.jspecify.annotations.NullMarked;
