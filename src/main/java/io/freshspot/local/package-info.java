/**
 * A real Kafka broker and a small schema registry inside this process, on loopback, with their data
 * in one folder. They are for trying, replaying and testing: neither asks for a login.
 */
@NullMarked
package io.freshspot.local;

import org.jspecify.annotations.NullMarked;
