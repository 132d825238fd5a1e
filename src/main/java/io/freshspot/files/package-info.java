/**
 * Readers for the files that people have: check-ins, friendships, road maps and city folders. Each
 * takes a {@code Source}, works out the format from the content, and reads it once from start to
 * end. What cannot be read ends in a {@code BadInputException} that names the cause.
 */
@NullMarked
package io.freshspot.files;

import org.jspecify.annotations.NullMarked;
