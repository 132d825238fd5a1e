/** Internal: rows and columns, whatever their syntax, and which column holds what. */
@NullMarked
package io.freshspot.files.table;

import org.jspecify.annotations.NullMarked;
