/** Internal: one class for each command, and what starts and stops the servers that they need. */
@NullMarked
package io.freshspot.cli.command;

import org.jspecify.annotations.NullMarked;
