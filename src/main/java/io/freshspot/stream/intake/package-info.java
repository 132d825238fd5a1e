/**
 * Internal: the first stage. It decodes and validates the input topics, and keys each event by its
 * user or region.
 */
@NullMarked
package io.freshspot.stream.intake;

import org.jspecify.annotations.NullMarked;
