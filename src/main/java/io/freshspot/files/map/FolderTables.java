package io.freshspot.files.map;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.files.ReadListener;
import io.freshspot.files.Source;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Coordinates;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.IdColumn;
import io.freshspot.files.table.PositionColumns;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.Table;
import io.freshspot.files.table.WeightColumn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of a map folder or a city folder, and the two that both have: nodes and roads. */
public final class FolderTables {
  private static final Pattern TABLE = Pattern.compile("\\.(csv|tsv|txt|jsonl)(\\.gz|\\.bz2)?$");

  /** A column with one of these names is never guessed to be a required one. */
  private static final List<String> OPTIONAL_COLUMNS =
      Stream.of(ColumnRole.WEIGHT.names(), ColumnRole.CHANCE.names(), RoadColumns.METERS)
          .flatMap(List::stream)
          .toList();

  private final Source source;
  private final List<Path> files;
  private final Map<String, Junction> junctions = new HashMap<>();

  public FolderTables(Source source) {
    this.source = source;
    if (!Sources.isFolder(source)) {
      throw Sources.error(
          source, Files.exists(source.path()) ? "this is a file, not a folder" : "no such folder");
    }
    try (Stream<Path> listing = Files.list(source.path())) {
      files = listing.sorted().toList();
    } catch (IOException e) {
      throw Sources.error(source, e);
    }
  }

  /** The name of the table that a file would be in a folder: "roads" for Roads.csv.gz. */
  public static String tableName(Path file) {
    var ending = TABLE.matcher(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT));
    return ending.find() ? ending.replaceFirst("") : "";
  }

  public boolean has(String table) {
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
  public void read(
      String name, List<ColumnRole> roles, Function<ColumnRoles, Consumer<Row>> reader) {
    Path file = find(name);
    if (file == null) {
      throw Sources.error(source, "the folder has no " + name + ".csv");
    }
    OpenFile.read(
        Sources.at(source, file),
        content -> {
          Table table = new Table(content);
          if (!table.isEmpty()) {
            table.forEach(reader.apply(assign(table, roles)));
          }
          return table;
        });
  }

  private static ColumnRoles assign(Table table, List<ColumnRole> roles) {
    ColumnRoles columns = new ColumnRoles(table);
    if (roles.contains(ColumnRole.LAT) && columns.byName(ColumnRole.LAT) == ColumnRoles.NONE) {
      PositionColumns.takeAxes(columns);
    }
    List<ColumnRole> unnamed =
        roles.stream().filter(role -> columns.byName(role) == ColumnRoles.NONE).toList();
    if (unnamed.isEmpty()) {
      return columns;
    }
    List<Integer> free =
        columns.free(
            c ->
                !table.sample(c).isEmpty()
                    && !OPTIONAL_COLUMNS.contains(ColumnRole.plain(columns.name(c))));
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
  public boolean knows(String id) {
    return junctions.containsKey(id);
  }

  /** The junction with this id, without coordinates if the nodes table does not have it. */
  public Junction junction(String id) {
    return junctions.computeIfAbsent(id, Junction::unplaced);
  }

  /** Reads the nodes and roads. If they must be placed, a road to an unknown node is rejected. */
  public RoadMap.Builder roads(boolean placed) {
    if (placed || has("nodes")) {
      read("nodes", List.of(ColumnRole.NODE, ColumnRole.LAT, ColumnRole.LON), this::nodeReader);
    }
    RoadMap.Builder map = RoadMap.builder();
    read(
        roadsTable(),
        List.of(ColumnRole.FROM, ColumnRole.TO),
        columns -> roadReader(columns, placed, map));
    return map;
  }

  private String roadsTable() {
    return !has("roads") && has("edges") ? "edges" : "roads";
  }

  /**
   * Where the nodes have several ids, such as osm2pgrouting's own beside OpenStreetMap's, takes the
   * one by which the roads name them.
   */
  private void chooseNodeColumn(ColumnRoles columns) {
    List<Integer> others = columns.free(c -> ColumnRole.NODE.isNamed(columns.name(c)));
    Path roads = find(roadsTable());
    if (others.isEmpty() || roads == null) {
      return;
    }
    Set<String> ends =
        OpenFile.read(
            new Source(roads, source.options(), new ReadListener() {}), FolderTables::allEnds);
    ToLongFunction<Integer> named =
        c -> columns.table().sample(c).stream().filter(ends::contains).count();
    for (int other : others) {
      if (named.applyAsLong(other) > named.applyAsLong(columns.of(ColumnRole.NODE))) {
        columns.take(ColumnRole.NODE, other);
      }
    }
  }

  private static Set<String> allEnds(OpenFile content) throws IOException {
    Set<String> ends = new HashSet<>();
    Table table = new Table(content);
    if (!table.isEmpty()) {
      ColumnRoles columns = assign(table, List.of(ColumnRole.FROM, ColumnRole.TO));
      table.forEach(
          row ->
              Collections.addAll(
                  ends,
                  row.cell(columns.of(ColumnRole.FROM)),
                  row.cell(columns.of(ColumnRole.TO))));
    }
    return ends;
  }

  private Consumer<Row> nodeReader(ColumnRoles columns) {
    chooseNodeColumn(columns);
    IdColumn node = IdColumn.exact(columns, ColumnRole.NODE);
    return row -> {
      Coordinates at =
          Coordinates.parse(
              row.cell(columns.of(ColumnRole.LAT)), row.cell(columns.of(ColumnRole.LON)));
      String id = node.read(row);
      junctions.put(id, new Junction(id, at.lat(), at.lon()));
    };
  }

  private Consumer<Row> roadReader(ColumnRoles columns, boolean placed, RoadMap.Builder map) {
    Table table = columns.table();
    IdColumn from = IdColumn.exact(columns, ColumnRole.FROM);
    IdColumn to = IdColumn.exact(columns, ColumnRole.TO);
    if (source.options().simplify()) {
      table.reporting().note("a folder's roads are taken as they are, and not simplified");
    }
    boolean byLength = source.options().weighByLength();
    RoadColumns details = new RoadColumns(columns);
    int weight = weightColumn(columns, details, byLength);
    WeightColumn weights = new WeightColumn(table, weight);
    return row -> {
      Junction a = junction(from.read(row));
      Junction b = junction(to.read(row));
      boolean measured = byLength && row.cell(weight).isEmpty();
      if ((placed || measured) && !(a.placed() && b.placed())) {
        throw new BadRowException(
            "node " + MessageText.quote((a.placed() ? b : a).id()) + " is not in nodes.csv");
      }
      map.road(a, b, measured ? meters(a, b) : weights.read(row), details.read(row, a, b));
    };
  }

  private static int weightColumn(ColumnRoles columns, RoadColumns details, boolean byLength) {
    if (!byLength) {
      return columns.table().names().isEmpty() ? 2 : columns.byName(ColumnRole.WEIGHT);
    }
    // Beside a column in metres, osm2pgrouting's length is in degrees.
    return details.metersColumn() == ColumnRoles.NONE
        ? columns.byName(ColumnRole.LENGTH)
        : columns.take(ColumnRole.LENGTH, details.metersColumn());
  }

  private static double meters(Junction a, Junction b) {
    return Stretch.millimeters(a.lat(), a.lon(), b.lat(), b.lon()) / 1000.0;
  }
}
