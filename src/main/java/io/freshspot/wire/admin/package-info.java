/** Internal: creating topics, probing brokers, and reading the service's offsets. */
@NullMarked
package io.freshspot.wire.admin;

import org.jspecify.annotations.NullMarked;
