/** Internal: settings from flags, variables and files, and an instance's ports and state folder. */
@NullMarked
package io.freshspot.cli.config;

import org.jspecify.annotations.NullMarked;
