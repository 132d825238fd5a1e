package io.freshspot.stream.runtime;

import io.freshspot.internal.LoggedStore;
import java.util.List;

/** The names of the stores and sinks. They never change, as folders and changelogs carry them. */
public final class TopologyNames {
  public static final String INTAKE_WAITING = LoggedStore.INTAKE_WAITING.storeName;
  public static final String USER_RECORDS = LoggedStore.USER_RECORDS.storeName;
  public static final String USER_FRIENDS = LoggedStore.USER_FRIENDS.storeName;
  public static final String REGION_RECORDS = LoggedStore.REGION_RECORDS.storeName;
  public static final String REGION_FRIENDSHIPS = LoggedStore.REGION_FRIENDSHIPS.storeName;
  public static final String DIRECTORY_STORE = "region-directory";

  public static final String INTAKE_TO_USERS = "intake-to-users";
  public static final String INTAKE_TO_REGIONS = "intake-to-regions";
  public static final String TO_DEAD_LETTERS = "to-dead-letters";
  public static final String USERS_TO_USERS = "users-to-users";
  public static final String USERS_TO_REGIONS = "users-to-regions";
  public static final String TO_ERASURES = "to-erasures";
  public static final String TO_HOTSPOTS = "to-hotspots";
  public static final String TO_BROADCASTS = "to-broadcasts";
  public static final String TO_ASKS = "to-asks";
  public static final String TO_DIRECTORY = "to-directory";

  /** The stores that have a changelog topic. */
  public static final List<String> LOGGED_STORES =
      List.of(INTAKE_WAITING, USER_RECORDS, USER_FRIENDS, REGION_RECORDS, REGION_FRIENDSHIPS);

  private TopologyNames() {}
}
