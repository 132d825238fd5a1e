/** What integration tests of every package share: a cluster, free ports and child processes. */
@NullMarked
package io.freshspot.testing;

import org.jspecify.annotations.NullMarked;
