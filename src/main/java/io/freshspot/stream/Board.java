package io.freshspot.stream;

import io.freshspot.city.RoadValues;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What the stages of this instance show to health checks and queries. Thread-safe. */
final class Board {
  private final Map<String, RoadValues> values = new ConcurrentHashMap<>();
  private final Map<Object, Atlas> routing = new ConcurrentHashMap<>();
  private final Map<Object, String> outages = new ConcurrentHashMap<>();
  private final Set<Object> loading = ConcurrentHashMap.newKeySet();

  void showValues(String region, RoadValues latest) {
    values.put(region, latest);
  }

  void hideValues(String region) {
    values.remove(region);
  }

  Optional<RoadValues> values(String region) {
    return Optional.ofNullable(values.get(region));
  }

  /** A user stage has routed all of its users by this atlas. */
  void routing(Object stage, Atlas atlas) {
    routing.put(stage, atlas);
  }

  boolean routes(String region) {
    return !routing.isEmpty()
        && routing.values().stream().allMatch(atlas -> atlas.ids().contains(region));
  }

  /** An intake has records that wait for the registry, for this reason. */
  void waiting(Object stage, String cause) {
    outages.put(stage, cause);
  }

  /** Why records are waiting, if any are. */
  Optional<String> outage() {
    return outages.values().stream().findFirst();
  }

  void loading(Object stage, boolean isLoading) {
    if (isLoading) {
      loading.add(stage);
    } else {
      loading.remove(stage);
    }
  }

  boolean isLoading() {
    return !loading.isEmpty();
  }

  /** Takes down all that a stage has said of itself. */
  void withdraw(Object stage) {
    routing.remove(stage);
    outages.remove(stage);
    loading.remove(stage);
  }
}
