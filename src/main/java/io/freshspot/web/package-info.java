/**
 * The read-only HTTP interface: health, metrics, queries and the live map. {@link
 * io.freshspot.web.WebServer} lists the routes. Any instance answers for any region.
 */
@NullMarked
package io.freshspot.web;

import org.jspecify.annotations.NullMarked;
