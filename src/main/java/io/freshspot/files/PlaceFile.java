package io.freshspot.files;

import static io.freshspot.files.table.ColumnRoles.NONE;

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
import io.freshspot.files.table.TableKind;
import io.freshspot.files.time.TimeColumn;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The coordinates of places by their ids, held in memory. */
final class PlaceFile {
  private static final List<ColumnRole> ROLES =
      List.of(ColumnRole.PLACE, ColumnRole.LAT, ColumnRole.LON, ColumnRole.POINT);
  private static final Pattern ID_NAME =
      Pattern.compile("(fsq|gmap|geo|(fsq)?place|venue|location|loc|poi|spot|business|item)id");

  /** The likeliest first. */
  private static final List<Predicate<String>> ID_NAMES =
      List.of(
          name -> ID_NAME.matcher(ColumnRole.plain(name)).matches(),
          name -> ColumnRole.plain(name).equals("id"),
          ColumnRole.PLACE::isNamed);

  private final Source source;
  private final Map<String, Coordinates> places = new HashMap<>();
  private long moved;

  private PlaceFile(Source source) {
    this.source = source;
  }

  static PlaceFile read(Source source) {
    return OpenFile.read(source, content -> read(new Table(content, TableKind.PLACES)));
  }

  static PlaceFile read(Table table) throws IOException {
    if (table.isEmpty()) {
      throw Sources.error(table.source(), "there are no places in it");
    }
    ColumnRoles columns = new ColumnRoles(table, "--place-columns", ROLES);
    Function<Row, Coordinates> named = PositionColumns.named(columns);
    Function<Row, Coordinates> position =
        named != null ? named : PositionColumns.shaped(columns, false);
    if (position == null) {
      throw columns.missing(ColumnRole.LAT);
    }
    findId(columns);
    IdColumn id = IdColumn.exported(columns, ColumnRole.PLACE);
    PlaceFile file = new PlaceFile(table.source());
    table.forEach(row -> file.add(id.read(row), position.apply(row)));
    columns.noteUnread();
    if (file.moved > 0) {
      table
          .reporting()
          .note("rows that give a place a second position, and are not read: " + file.moved);
    }
    return file;
  }

  /** Whether a table with coordinates has neither users nor times, and names each id once. */
  static boolean looksLikePlaces(Table table) {
    List<String> ids = table.sample(0);
    return PositionColumns.arePresent(table)
        && Set.copyOf(ids).size() == ids.size()
        && table.names().stream()
            .noneMatch(name -> ColumnRole.USER.isNamed(name) || ColumnRole.TIME.isNamed(name))
        && IntStream.range(0, table.width()).noneMatch(c -> TimeColumn.isTimes(table, c))
        && (table.names().isEmpty()
            ? table.width() > 2 && table.mostly(0, id -> !id.contains("."))
            : ID_NAMES.stream().anyMatch(test -> table.names().stream().anyMatch(test)));
  }

  private static void findId(ColumnRoles columns) {
    for (Predicate<String> test : ID_NAMES) {
      if (!columns.has(ColumnRole.PLACE)) {
        columns.take(
            ColumnRole.PLACE,
            columns.free(c -> test.test(columns.name(c))).stream().findFirst().orElse(NONE));
      }
    }
    if (!columns.has(ColumnRole.PLACE)) {
      boolean headed = !columns.table().names().isEmpty();
      List<Integer> rest = columns.free(c -> !headed || !columns.name(c).isEmpty());
      if (columns.take(ColumnRole.PLACE, rest.isEmpty() ? NONE : rest.get(0)) != NONE && headed) {
        columns.noteGuess(ColumnRole.PLACE);
      }
    }
  }

  private void add(String id, Coordinates at) {
    Coordinates earlier = places.putIfAbsent(id, at.known());
    moved += earlier == null || earlier.equals(at) ? 0 : 1;
  }

  Collection<Coordinates> all() {
    return places.values();
  }

  /**
   * The column of some check-ins that names these places. Unless another clearly does, it is the
   * one named for places, or with no header the one after the user's.
   */
  int columnIn(ColumnRoles columns, boolean onePerson) {
    Table table = columns.table();
    int usual = columns.of(ColumnRole.PLACE);
    if (table.source().options().columns().keySet().stream().anyMatch("place"::equalsIgnoreCase)) {
      return usual;
    }
    List<Integer> free = columns.free(c -> !table.sample(c).isEmpty());
    boolean headed = !table.names().isEmpty();
    if (usual == NONE) {
      usual =
          free.stream()
              .filter(c -> !headed || ColumnRole.PLACE.isHintedBy(columns.name(c)))
              .skip(headed || onePerson || columns.has(ColumnRole.USER) ? 0 : 1)
              .findFirst()
              .orElse(NONE);
    }
    if (matches(table, usual) > 0) {
      return usual;
    }
    // One value that matches, such as a zone's offset, may be chance.
    int least = usual == NONE ? 1 : 2;
    int best =
        free.stream()
            .filter(c -> matches(table, c) >= least)
            .filter(c -> 2 * matches(table, c) > Set.copyOf(table.sample(c)).size())
            .max(Comparator.comparingLong(c -> matches(table, c)))
            .orElse(NONE);
    if (best == NONE) {
      return usual;
    }
    columns.take(ColumnRole.PLACE, best);
    columns.noteGuess(ColumnRole.PLACE);
    return best;
  }

  /** How many different values of a column's sample are places. */
  private long matches(Table table, int column) {
    return table.sample(column).stream()
        .distinct()
        .filter(id -> places.containsKey(id.endsWith(".0") ? id.substring(0, id.length() - 2) : id))
        .count();
  }

  Coordinates of(String id) {
    Coordinates at = places.get(id);
    if (at == null) {
      throw new BadRowException(
          "the place " + MessageText.quote(id) + " is not in " + Sources.name(source));
    }
    return at;
  }
}
