/**
 * Internal: bytes, encodings, compression and archives, the JSON and XML parsers, and the report of
 * what was read.
 */
@NullMarked
package io.freshspot.files.source;

import org.jspecify.annotations.NullMarked;
