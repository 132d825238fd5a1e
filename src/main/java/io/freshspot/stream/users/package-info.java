/**
 * Internal: the second stage. It keeps each user's latest position, profile and friends, and tells
 * her region what changed.
 */
@NullMarked
package io.freshspot.stream.users;

import org.jspecify.annotations.NullMarked;
