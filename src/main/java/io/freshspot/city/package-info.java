/**
 * A city: its road map, its users and what broadcasting each road would be worth. {@code City}
 * keeps those values up to date, and {@code LiveCity} feeds it from coordinates and times.
 */
@NullMarked
package io.freshspot.city;

import org.jspecify.annotations.NullMarked;
