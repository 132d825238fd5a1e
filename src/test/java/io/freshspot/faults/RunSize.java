package io.freshspot.faults;

/** How large a run is. The {@code faults} profile asks for the long one. */
final class RunSize {
  static final String LONG_PROPERTY = "freshspot.faults.long";
  static final boolean LONG = Boolean.getBoolean(LONG_PROPERTY);
  static final long SEED = Long.getLong("freshspot.faults.seed", 1);

  private RunSize() {}
}
