/** Internal: the formats of graph tools, with each edge as a row. */
@NullMarked
package io.freshspot.files.graph;

import org.jspecify.annotations.NullMarked;
