package io.freshspot.files;

import io.freshspot.city.City;
import io.freshspot.city.Interests;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.Sharing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a city folder. */
public final class CityFolder {
  private CityFolder() {}

  /** Reads the map, the users, their friendships and their interests. */
  public static City read(Source folder, Sharing sharing) {
    Map<String, Junction> nodes = new HashMap<>();
    RoadMap.Builder roads = MapFile.roads(folder, false, nodes);
    Map<String, String> users = new LinkedHashMap<>();
    PlainRows.csv(folder, "users.csv", true, f -> users.put(f[0], f[1]));
    users.values().forEach(node -> roads.junction(nodes.computeIfAbsent(node, Junction::unplaced)));
    City city = new City(roads.build(), sharing);
    users.forEach((user, node) -> city.place(user, city.map().find(node)));
    PlainRows.csv(folder, "friendships.csv", false, f -> city.befriend(f[0], f[1]));
    Map<String, List<RoadName>> wanted = new LinkedHashMap<>();
    PlainRows.csv(
        folder,
        "interests.csv",
        false,
        f -> wanted.computeIfAbsent(f[0], user -> new ArrayList<>()).add(new RoadName(f[1], f[2])));
    wanted.forEach((user, names) -> city.setProfile(user, true, new Interests(names, List.of())));
    return city;
  }
}
