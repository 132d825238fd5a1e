/** Internal: what commands print: results on standard output, and progress on standard error. */
@NullMarked
package io.freshspot.cli.output;

import org.jspecify.annotations.NullMarked;
