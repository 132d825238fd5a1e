/**
 * Internal: small rules that packages which may not use each other must agree on. Any package may
 * use this one, which uses none of them. It is no part of the API.
 */
@NullMarked
package io.freshspot.internal;

import org.jspecify.annotations.NullMarked;
