/**
 * The service under crashes, outages and bad records, on real brokers and in real processes.
 * docs/faults.md says how to run these tests and what each covers.
 */
@NullMarked
package io.freshspot.faults;

import org.jspecify.annotations.NullMarked;
