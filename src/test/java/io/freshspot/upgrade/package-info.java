/**
 * An upgrade from a release to this build, with both jars as real processes. It runs only when
 * {@code freshspot.release} names the release's jar; {@code bin/check-releases} does that.
 *
 * <p>While the release runs, nothing here may use this build's list of topics or register its
 * schemas, since both may have grown.
 */
@NullMarked
package io.freshspot.upgrade;

import org.jspecify.annotations.NullMarked;
