/**
 * Internal: what the stages of an instance share: the directory of regions, the state of the
 * backlog, the threads for rounds, checks of the cluster, and meters.
 */
@NullMarked
package io.freshspot.stream.runtime;

import org.jspecify.annotations.NullMarked;
