package io.freshspot.files;

import static io.freshspot.city.RoadMap.NONE;

import io.freshspot.city.City;
import io.freshspot.city.Interests;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.Sharing;
import io.freshspot.files.map.FolderTables;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.IdColumn;
import io.freshspot.files.table.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Reads a city folder: roads.csv and users.csv, and if they are there friendships.csv,
 * interests.csv and nodes.csv.
 */
public final class CityFolder {
  /** Looking up every friend a second time would take a third as long again. */
  private static final int LINES_CHECKED_FOR_STRAYS = 10_000;

  private CityFolder() {}

  /**
   * Reads the city. A road or a user that is named again is replaced. A user at a node that no road
   * touches is present and senses nothing; a friend who is not among the users does not count.
   *
   * @throws BadInputException if a table is missing or cannot be understood
   */
  public static City read(Source source, Sharing sharing) {
    FolderTables folder = new FolderTables(source);
    RoadMap.Builder roads = folder.roads(false);
    Map<String, String> nodeOfUser = new LinkedHashMap<>();
    folder.read(
        "users",
        List.of(ColumnRole.USER, ColumnRole.NODE),
        columns -> userReader(columns, folder, roads, nodeOfUser));
    City city = new City(roads.build(), sharing);
    nodeOfUser.forEach((user, node) -> city.place(user, city.map().find(node)));
    if (folder.has("friendships")) {
      folder.read(
          "friendships",
          List.of(ColumnRole.USER, ColumnRole.FRIEND),
          columns -> friendshipReader(columns, city));
    }
    if (folder.has("interests")) {
      Map<String, List<RoadName>> wanted = new LinkedHashMap<>();
      folder.read(
          "interests",
          List.of(ColumnRole.USER, ColumnRole.FROM, ColumnRole.TO),
          columns -> interestReader(columns, city, wanted));
      wanted.forEach((user, names) -> city.setProfile(user, true, new Interests(names, List.of())));
    }
    return city;
  }

  private static Consumer<Row> userReader(
      ColumnRoles columns,
      FolderTables folder,
      RoadMap.Builder roads,
      Map<String, String> nodeOfUser) {
    IdColumn user = IdColumn.exact(columns, ColumnRole.USER);
    IdColumn node = IdColumn.exact(columns, ColumnRole.NODE);
    Strays strays = new Strays(columns, "users at unknown nodes sense nothing");
    return row -> {
      String at = node.read(row);
      nodeOfUser.put(user.read(row), at);
      if (!folder.knows(at)) {
        strays.add(at, row);
      }
      roads.junction(folder.junction(at));
    };
  }

  private static Consumer<Row> friendshipReader(ColumnRoles columns, City city) {
    IdColumn user = IdColumn.exact(columns, ColumnRole.USER);
    IdColumn friend = IdColumn.exact(columns, ColumnRole.FRIEND);
    Strays strays = new Strays(columns, "friends who are not in users.csv do not count");
    return row -> {
      String a = user.read(row);
      String b = friend.read(row);
      city.befriend(a, b);
      if (row.line() <= LINES_CHECKED_FOR_STRAYS
          && (city.junctionOf(a) == NONE || city.junctionOf(b) == NONE)) {
        strays.add(city.junctionOf(a) == NONE ? a : b, row);
      }
    };
  }

  private static Consumer<Row> interestReader(
      ColumnRoles columns, City city, Map<String, List<RoadName>> wanted) {
    IdColumn user = IdColumn.exact(columns, ColumnRole.USER);
    IdColumn from = IdColumn.exact(columns, ColumnRole.FROM);
    IdColumn to = IdColumn.exact(columns, ColumnRole.TO);
    Strays strayUsers = new Strays(columns, "users who are not in users.csv do not count");
    Strays strayRoads = new Strays(columns, "roads that are not in roads.csv do not count");
    RoadMap map = city.map();
    return row -> {
      String id = user.read(row);
      int a = map.find(from.read(row));
      int b = map.find(to.read(row));
      if (city.junctionOf(id) == NONE) {
        strayUsers.add(id, row);
        return;
      }
      // A user whose roads are all unknown still has interests, and so wants nothing.
      List<RoadName> names = wanted.computeIfAbsent(id, key -> new ArrayList<>());
      if (map.roadBetween(a, b) == NONE) {
        strayRoads.add(from.read(row) + "," + to.read(row), row);
      } else {
        names.add(new RoadName(map.junction(a).id(), map.junction(b).id()));
      }
    };
  }

  /** Names that another table lacks are allowed, but may be misspelt, so the first is noted. */
  private static final class Strays {
    private final ReportBuilder reporting;
    private final String consequence;
    private boolean noted;

    Strays(ColumnRoles columns, String consequence) {
      reporting = columns.table().reporting();
      this.consequence = consequence;
    }

    void add(String name, Row row) {
      if (!noted) {
        noted = true;
        reporting.note(
            consequence + ", such as " + MessageText.quote(name) + " on line " + row.line());
      }
    }
  }
}
