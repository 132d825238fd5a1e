/** The records of every topic, generated from {@code schemas/}, and their common base class. */
package io.freshspot.wire.avro;
