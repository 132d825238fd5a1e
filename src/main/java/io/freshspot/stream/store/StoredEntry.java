package io.freshspot.stream.store;

/** A key and its value, as bytes. */
@SuppressWarnings("ArrayRecordComponent") // Never compared for equality.
public record StoredEntry(byte[] key, byte[] value) {}
