/** Internal: what comes after greedy: annealing, exact search and single replacements. */
@NullMarked
package io.freshspot.select.improve;

import org.jspecify.annotations.NullMarked;
