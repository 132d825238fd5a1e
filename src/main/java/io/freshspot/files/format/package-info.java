/** Internal: JSON, Parquet and workbooks as the rows of a table. */
@NullMarked
package io.freshspot.files.format;

import org.jspecify.annotations.NullMarked;
