/** Internal: a selection in the making, and the greedy and warm ways to fill it. */
@NullMarked
package io.freshspot.select.plan;

import org.jspecify.annotations.NullMarked;
