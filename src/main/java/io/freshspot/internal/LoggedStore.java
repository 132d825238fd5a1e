package io.freshspot.internal;

/**
 * The stores that have a changelog topic. Their names never change, as folders and topics carry
 * them.
 */
public enum LoggedStore {
  INTAKE_WAITING("intake-waiting"),
  USER_RECORDS("user-records"),
  USER_FRIENDS("user-friends"),
  REGION_RECORDS("region-records"),
  REGION_FRIENDSHIPS("region-friendships");

  public final String storeName;

  LoggedStore(String storeName) {
    this.storeName = storeName;
  }

  /** The topic, as Kafka Streams names it. */
  public String changelog(String applicationId) {
    return applicationId + "-" + storeName + "-changelog";
  }
}
