/**
 * Internal: typed reading of the settings of a cluster, which keeps their secrets out of messages.
 */
@NullMarked
package io.freshspot.wire.config;

import org.jspecify.annotations.NullMarked;
