package io.freshspot.wire;

/** Why a record cannot be used. The names are the stable codes of dead letters and metrics. */
public enum Reason {
  /** The value is null or has no bytes. */
  EMPTY,
  /** The value is neither well-formed Avro in Confluent's framing nor a JSON object. */
  MALFORMED,
  /** The registry itself says that it has no schema with the record's id. */
  UNKNOWN_SCHEMA,
  /** The writer's schema is not Avro, or gives a field a type that cannot be read as ours. */
  INCOMPATIBLE_SCHEMA,
  /** A required field is absent or null. */
  MISSING_FIELD,
  /** A field holds something that makes no sense there, and no other code says more. */
  INVALID_VALUE,
  /** An id is empty, too long or not Unicode. */
  INVALID_ID,
  /** A latitude or longitude is not a number, or out of range. */
  INVALID_COORDINATES,
  /** A position lies at or next to (0, 0), which devices report when they have no fix. */
  NULL_ISLAND,
  /** A region's bounds enclose nothing. */
  INVALID_BOUNDS,
  /** A weight is negative, not a number, or too large. */
  INVALID_WEIGHT,
  /** A user is named as her own friend. */
  SELF_FRIENDSHIP,
  /** A time is over five minutes ahead. */
  TIME_IN_FUTURE,
  /** A time lies in 1970, as when seconds are taken for milliseconds. */
  TIME_IN_SECONDS,
  /** A time lies before 1970. */
  TIME_TOO_EARLY,
  /** A size, count or setting is past its stated limit. */
  LIMIT_EXCEEDED;

  /** The code as it appears in a dead letter. */
  public String code() {
    return name();
  }
}
