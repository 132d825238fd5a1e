/** Internal: the Lagrangian relaxation that gives every selection its upper bound. */
@NullMarked
package io.freshspot.select.bound;

import org.jspecify.annotations.NullMarked;
