/** Internal: what travels between the stages, with its binary layouts. */
@NullMarked
package io.freshspot.stream.messages;

import org.jspecify.annotations.NullMarked;
