/** Internal: decoding and encoding of values: Avro, JSON, and a serde from the class path. */
@NullMarked
package io.freshspot.wire.format;

import org.jspecify.annotations.NullMarked;
