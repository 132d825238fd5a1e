/**
 * The command line, and the wiring of everything else. Results go to standard output as JSON, one
 * record a line; logs and progress go to standard error.
 */
@NullMarked
package io.freshspot.cli;

import org.jspecify.annotations.NullMarked;
