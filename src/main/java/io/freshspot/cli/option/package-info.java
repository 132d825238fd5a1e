/** Internal: flags that several commands share. */
@NullMarked
package io.freshspot.cli.option;

import org.jspecify.annotations.NullMarked;
