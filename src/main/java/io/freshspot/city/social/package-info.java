/** Internal: users' numbers, their friend lists, and the searches along those lists. */
@NullMarked
package io.freshspot.city.social;

import org.jspecify.annotations.NullMarked;
