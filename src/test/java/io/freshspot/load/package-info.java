/** The load generator: service processes on a real broker, started by {@code bin/benchmark}. */
package io.freshspot.load;
