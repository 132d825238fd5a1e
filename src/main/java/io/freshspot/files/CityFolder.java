package io.freshspot.files;

import static io.freshspot.city.RoadMap.NONE;

import io.freshspot.city.City;
import io.freshspot.city.Interests;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.Sharing;
import io.freshspot.files.map.FolderTables;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.IdColumn;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.ShareColumn;
import io.freshspot.files.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/**
 * Reads a city folder: roads.csv and users.csv, and if they are there friendships.csv,
 * interests.csv, freshness.csv and nodes.csv.
 */
public final class CityFolder {
  /** Looking up every friend a second time would take a third as long again. */
  private static final int LINES_CHECKED_FOR_STRAYS = 10_000;

  private record UserRow(String node, double chance) {}

  private CityFolder() {}

  /**
   * Reads the city. A road or a user that is named again is replaced. A user at a node that no road
   * touches is present and senses nothing; a friend who is not among the users does not count.
   *
   * @throws BadInputException if a table is missing or cannot be understood
   */
  public static City read(Source source, Sharing sharing) {
    return read(source, sharing, true);
  }

  /**
   * Reads the city as the paper models it: freshness.csv and the users' chances are not looked at.
   *
   * @throws BadInputException if a table is missing or cannot be understood
   */
  public static City readWithoutFreshnessOrChances(Source source, Sharing sharing) {
    return read(source, sharing, false);
  }

  private static City read(Source source, Sharing sharing, boolean withFreshnessAndChances) {
    FolderTables folder = new FolderTables(source);
    RoadMap.Builder roads = folder.roads(false);
    Map<String, UserRow> users = new LinkedHashMap<>();
    folder.read(
        "users",
        List.of(ColumnRole.USER, ColumnRole.NODE),
        columns -> userReader(columns, withFreshnessAndChances, folder, roads, users));
    City city = new City(roads.build(), sharing);
    if (sharing.nearbyMeters() > 0) {
      requirePlaced(city.map(), source);
    }
    users.forEach((user, row) -> place(city, user, row));
    if (withFreshnessAndChances && folder.has("freshness")) {
      double[] freshness = new double[city.map().roadCount()];
      folder.read(
          "freshness",
          List.of(ColumnRole.FROM, ColumnRole.TO, ColumnRole.FRESHNESS),
          columns -> freshnessReader(columns, city.map(), freshness));
      city.setFreshness(freshness);
    }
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

  private static void requirePlaced(RoadMap map, Source source) {
    for (int junction = 0; junction < map.junctionCount(); junction++) {
      if (map.degree(junction) > 0 && !map.junction(junction).placed()) {
        throw Sources.error(
            source,
            "nearbyMeters needs the coordinates of every junction, but "
                + MessageText.quote(map.junction(junction).id())
                + " is not in nodes.csv");
      }
    }
  }

  private static void place(City city, String user, UserRow row) {
    city.place(user, city.map().find(row.node()));
    if (row.chance() < 1) {
      city.setChance(user, row::chance);
    }
  }

  private static Consumer<Row> userReader(
      ColumnRoles columns,
      boolean withChances,
      FolderTables folder,
      RoadMap.Builder roads,
      Map<String, UserRow> users) {
    IdColumn user = IdColumn.exact(columns, ColumnRole.USER);
    IdColumn node = IdColumn.exact(columns, ColumnRole.NODE);
    ToDoubleFunction<Row> chance = withChances ? chanceReader(columns) : row -> 1;
    Strays strays = new Strays(columns, "users at unknown nodes sense nothing");
    return row -> {
      String at = node.read(row);
      users.put(user.read(row), new UserRow(at, chance.applyAsDouble(row)));
      if (!folder.knows(at)) {
        strays.add(at, row);
      }
      roads.junction(folder.junction(at));
    };
  }

  private static ToDoubleFunction<Row> chanceReader(ColumnRoles columns) {
    Table table = columns.table();
    if (table.names().isEmpty() && table.width() > 2) {
      table
          .reporting()
          .note("column 3 is ignored; if it holds chances, name it 'chance' in a header");
    }
    ShareColumn chance = new ShareColumn(columns, ColumnRole.CHANCE);
    return row -> chance.isBlank(row) ? 1 : chance.read(row);
  }

  private static Consumer<Row> freshnessReader(ColumnRoles columns, RoadMap map, double[] byRoad) {
    IdColumn from = IdColumn.exact(columns, ColumnRole.FROM);
    IdColumn to = IdColumn.exact(columns, ColumnRole.TO);
    ShareColumn freshness = new ShareColumn(columns, ColumnRole.FRESHNESS);
    return row -> {
      int road = map.roadBetween(map.find(from.read(row)), map.find(to.read(row)));
      if (road == NONE) {
        throw new BadRowException(
            "the road "
                + MessageText.quote(from.read(row) + "," + to.read(row))
                + " is not in roads.csv");
      }
      byRoad[road] = freshness.read(row);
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
