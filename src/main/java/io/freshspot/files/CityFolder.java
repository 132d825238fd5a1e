package io.freshspot.files;

import io.freshspot.city.City;
import io.freshspot.city.Interests;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.Sharing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a city folder: roads.csv and users.csv, and if they are there friendships.csv,
 * interests.csv and nodes.csv.
 */
public final class CityFolder {
  private CityFolder() {}

  /**
   * Reads the city. A road or a user that is named again is replaced. A user at a node that no road
   * touches is present and senses nothing; a friend who is not among the users does not count.
   *
   * @throws BadInputException if a table is missing or cannot be understood
   */
  public static City read(Source source, Sharing sharing) {
    Folder folder = new Folder(source);
    RoadMap.Builder roads = folder.roads(false);
    List<String> users = new ArrayList<>();
    List<String> nodes = new ArrayList<>();
    folder.read(
        "users",
        List.of(Role.USER, Role.NODE),
        columns -> {
          IdColumn user = IdColumn.exact(columns, Role.USER);
          IdColumn node = IdColumn.exact(columns, Role.NODE);
          return row -> {
            String at = node.read(row);
            users.add(user.read(row));
            nodes.add(at);
            roads.junction(folder.junction(at));
          };
        });
    RoadMap map = roads.build();
    City city = new City(map, sharing);
    for (int i = 0; i < users.size(); i++) {
      city.place(users.get(i), map.find(nodes.get(i)));
    }
    if (folder.has("friendships")) {
      readFriendships(folder, city);
    }
    if (folder.has("interests")) {
      readInterests(folder, city);
    }
    return city;
  }

  private static void readFriendships(Folder folder, City city) {
    folder.read(
        "friendships",
        List.of(Role.USER, Role.FRIEND),
        columns -> {
          IdColumn user = IdColumn.exact(columns, Role.USER);
          IdColumn friend = IdColumn.exact(columns, Role.FRIEND);
          return row -> city.befriend(user.read(row), friend.read(row));
        });
  }

  private static void readInterests(Folder folder, City city) {
    Map<String, List<RoadName>> wanted = new LinkedHashMap<>();
    folder.read(
        "interests",
        List.of(Role.USER, Role.FROM, Role.TO),
        columns -> {
          IdColumn user = IdColumn.exact(columns, Role.USER);
          IdColumn from = IdColumn.exact(columns, Role.FROM);
          IdColumn to = IdColumn.exact(columns, Role.TO);
          return row -> {
            // The map's own copies of the ids, so that millions of rows do not each keep two.
            RoadName road =
                new RoadName(
                    folder.junction(from.read(row)).id(), folder.junction(to.read(row)).id());
            wanted.computeIfAbsent(user.read(row), id -> new ArrayList<>()).add(road);
          };
        });
    wanted.forEach((user, roads) -> city.setProfile(user, true, new Interests(roads, List.of())));
  }
}
