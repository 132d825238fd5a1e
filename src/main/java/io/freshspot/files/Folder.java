package io.freshspot.files;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of a map folder or a city folder, and the two that both have: nodes and roads. */
final class Folder {
  private static final Pattern TABLE = Pattern.compile("\\.(csv|tsv|txt|jsonl)(\\.gz|\\.bz2)?$");

  private final Source source;
  private final List<Path> files;
  private final Map<String, Junction> junctions = new HashMap<>();

  Folder(Source source) {
    this.source = source;
    if (!source.isFolder()) {
      throw source.error(
          Files.exists(source.path()) ? "this is a file, not a folder" : "no such folder");
    }
    try (Stream<Path> listing = Files.list(source.path())) {
      files = listing.sorted().toList();
    } catch (IOException e) {
      throw source.error(e);
    }
  }

  /** The name of the table that a file would be in a folder: "roads" for Roads.csv.gz. */
  static String tableName(Path file) {
    var ending = TABLE.matcher(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT));
    return ending.find() ? ending.replaceFirst("") : "";
  }

  boolean has(String table) {
    return find(table) != null;
  }

  private @Nullable Path find(String table) {
    return files.stream().filter(file -> tableName(file).equals(table)).findFirst().orElse(null);
  }

  /**
   * Reads a table that has the given columns, by name or else in that order.
   *
   * @param reader makes the action for each row, once the columns are known
   */
  void read(String name, List<Role> roles, Function<Columns, Consumer<Row>> reader) {
    Path file = find(name);
    if (file == null) {
      throw source.error("the folder has no " + name + ".csv");
    }
    Content.read(
        source.at(file),
        content -> {
          Table table = new Table(content);
          if (!table.isEmpty()) {
            table.forEach(reader.apply(assign(table, roles)));
          }
          return table;
        });
  }

  private static Columns assign(Table table, List<Role> roles) {
    Columns columns = new Columns(table);
    List<Role> unnamed =
        roles.stream().filter(role -> columns.byName(role) == Columns.NONE).toList();
    if (unnamed.isEmpty()) {
      return columns;
    }
    List<Integer> free =
        columns.free(
            c ->
                !table.sample(c).isEmpty()
                    && !Role.WEIGHT.names().contains(Role.plain(columns.name(c))));
    boolean settled =
        table.names().isEmpty() ? free.size() >= unnamed.size() : free.size() == unnamed.size();
    for (int i = 0; i < unnamed.size(); i++) {
      if (!settled) {
        throw columns.missing(unnamed.get(i));
      }
      columns.take(unnamed.get(i), free.get(i));
      if (!table.names().isEmpty()) {
        columns.noteGuess(unnamed.get(i));
      }
    }
    return columns;
  }

  /** Whether the id has been named as a node or as the end of a road. */
  boolean knows(String id) {
    return junctions.containsKey(id);
  }

  /** The junction with this id, without coordinates if the nodes table does not have it. */
  Junction junction(String id) {
    return junctions.computeIfAbsent(id, Junction::unplaced);
  }

  /** Reads the nodes and roads. If they must be placed, a road to an unknown node is rejected. */
  RoadMap.Builder roads(boolean placed) {
    if (placed || has("nodes")) {
      read("nodes", List.of(Role.NODE, Role.LAT, Role.LON), this::nodeReader);
    }
    RoadMap.Builder map = RoadMap.builder();
    String name = !has("roads") && has("edges") ? "edges" : "roads";
    read(name, List.of(Role.FROM, Role.TO), columns -> roadReader(columns, placed, map));
    return map;
  }

  private Consumer<Row> nodeReader(Columns columns) {
    IdColumn node = IdColumn.exact(columns, Role.NODE);
    return row -> {
      Position at = Position.parse(row.cell(columns.of(Role.LAT)), row.cell(columns.of(Role.LON)));
      String id = node.read(row);
      junctions.put(id, new Junction(id, at.lat(), at.lon()));
    };
  }

  private Consumer<Row> roadReader(Columns columns, boolean placed, RoadMap.Builder map) {
    Table table = columns.table();
    IdColumn from = IdColumn.exact(columns, Role.FROM);
    IdColumn to = IdColumn.exact(columns, Role.TO);
    boolean byLength = source.options().weighByLength();
    int weight =
        table.names().isEmpty() && !byLength
            ? 2
            : columns.byName(byLength ? Role.LENGTH : Role.WEIGHT);
    Weights weights = new Weights(table, weight);
    return row -> {
      Junction a = junction(from.read(row));
      Junction b = junction(to.read(row));

      boolean measured = byLength && row.cell(weight).isEmpty();
      if ((placed || measured) && !(a.placed() && b.placed())) {
        throw new BadRowException(
            "node " + Messages.quote((a.placed() ? b : a).id()) + " is not in nodes.csv");
      }
      map.road(a, b, measured ? meters(a, b) : weights.read(row));
    };
  }

  private static double meters(Junction a, Junction b) {
    return Network.millimeters(a.lat(), a.lon(), b.lat(), b.lon()) / 1000.0;
  }
}
