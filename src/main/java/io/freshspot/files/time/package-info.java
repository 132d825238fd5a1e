/** Internal: dates and times as files write them. */
@NullMarked
package io.freshspot.files.time;

import org.jspecify.annotations.NullMarked;
