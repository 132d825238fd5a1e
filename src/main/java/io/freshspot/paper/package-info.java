/**
 * Li and Duan's "Staying Fresh" (arXiv 2308.13260) as written: its matrix method, which is the
 * reference for the faster code, and its experiment.
 */
@NullMarked
package io.freshspot.paper;

import org.jspecify.annotations.NullMarked;
