package io.freshspot.paper;

/** One column of the experiment's table, and one curve of its plot. */
public enum Measure {
  GUS("gus", "gus"),
  SET_COVER("setCover", "set-cover"),
  NO_BROADCAST("noBroadcast", "no broadcast"),
  GUARANTEE("guarantee", "guarantee"),
  BEST("best", "best"),
  CERTIFIED("certified", "certified"),
  ADJUSTED_GPS("adjustedGps", "adjusted-gps"),
  GPS("gps", "gps");

  private final String key;
  private final String label;

  Measure(String key, String label) {
    this.key = key;
    this.label = label;
  }

  /** Its name in JSON. */
  public String key() {
    return key;
  }

  String label() {
    return label;
  }
}
