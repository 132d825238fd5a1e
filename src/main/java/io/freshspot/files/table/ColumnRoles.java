package io.freshspot.files.table;

import io.freshspot.files.BadInputException;
import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.Sources;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Gives a table's columns their roles. The user's choice comes first, and no column gets two. */
public final class ColumnRoles {
  public static final int NONE = -1;

  private static final int UNREAD_SHOWN = 8;

  private final Table table;
  private final String flag;
  private final Map<ColumnRole, Integer> taken = new EnumMap<>(ColumnRole.class);
  private final BitSet read = new BitSet();
  private final List<String> plainNames = new ArrayList<>();

  /** Columns that the user can choose with a flag, for the given roles. */
  public ColumnRoles(Table table, String flag, List<ColumnRole> roles) {
    this.table = table;
    this.flag = flag;
    table.source().options().columns().forEach((role, column) -> choose(role, column, roles));
  }

  /** Columns that no flag can choose. */
  public ColumnRoles(Table table) {
    this.table = table;
    this.flag = "";
  }

  private void choose(String label, String choice, List<ColumnRole> roles) {
    String known = roles.stream().map(ColumnRole::label).collect(Collectors.joining(", "));
    ColumnRole role =
        roles.stream()
            .filter(candidate -> candidate.label().equalsIgnoreCase(label))
            .findFirst()
            .orElseThrow(
                () ->
                    error(flag + " has the roles " + known + ", not " + MessageText.quote(label)));
    int column = choice.matches("\\d{1,4}") ? Integer.parseInt(choice) - 1 : indexOf(choice);
    if (column < 0 || column >= table.width()) {
      throw error("there is no column " + MessageText.quote(choice) + " among " + describeAll());
    }
    if (taken.containsValue(column)) {
      throw error(flag + " gives " + describe(column) + " two roles");
    }
    take(role, column);
  }

  private int indexOf(String name) {
    int exact = table.names().indexOf(name);
    return exact >= 0 ? exact : plainNames().indexOf(ColumnRole.plain(name));
  }

  private List<String> plainNames() {
    while (plainNames.size() < table.names().size()) {
      plainNames.add(ColumnRole.plain(table.names().get(plainNames.size())));
    }
    return plainNames;
  }

  public Table table() {
    return table;
  }

  /** The column that has the role, or {@link #NONE}. */
  public int of(ColumnRole role) {
    return taken.getOrDefault(role, NONE);
  }

  public boolean has(ColumnRole role) {
    return taken.containsKey(role);
  }

  /** Gives the role to a column, unless that is {@link #NONE}. */
  public int take(ColumnRole role, int column) {
    if (column != NONE) {
      taken.put(role, column);
      table
          .reporting()
          .column(role.label(), name(column).isEmpty() ? "" + (column + 1) : name(column));
    }
    return column;
  }

  /** The column that has the role, or else the one that is named for it, or {@link #NONE}. */
  public int byName(ColumnRole role) {
    return byName(role, column -> true);
  }

  /** The same, among the columns that fit. */
  public int byName(ColumnRole role, IntPredicate fits) {
    return has(role) ? of(role) : take(role, named(role, fits));
  }

  /** As {@link #byName}, for a column that can be done without. Of several, none is taken. */
  public int byNameIfClear(ColumnRole role) {
    List<String> names = plainNames();
    boolean unclear =
        role.names().stream()
            .anyMatch(name -> free(c -> c < names.size() && names.get(c).equals(name)).size() > 1);
    if (unclear && !has(role)) {
      table
          .reporting()
          .note(
              "several columns could be the " + role.label() + ", so none is read" + advice(role));
      return NONE;
    }
    return byName(role);
  }

  /** The free column that is named for the role and fits, or {@link #NONE}. */
  public int named(ColumnRole role, IntPredicate fits) {
    List<String> names = plainNames();
    for (String name : role.names()) {
      List<Integer> found =
          free(c -> c < names.size() && names.get(c).equals(name) && fits.test(c));
      if (!found.isEmpty()) {
        return only(role, found);
      }
    }
    return NONE;
  }

  /** Like {@link #byName}, but one word of a longer name is enough if nothing else is found. */
  public int byHint(ColumnRole role, IntPredicate fits) {
    return byName(role, fits) != NONE ? of(role) : take(role, hinted(role, fits));
  }

  public int hinted(ColumnRole role, IntPredicate fits) {
    return only(role, free(c -> role.isHintedBy(name(c)) && fits.test(c)));
  }

  /** The columns without a role that pass a test. */
  public List<Integer> free(IntPredicate test) {
    return IntStream.range(0, table.width())
        .filter(column -> !taken.containsValue(column) && test.test(column))
        .boxed()
        .toList();
  }

  /** The one candidate, or {@link #NONE}. Between several, only the user can decide. */
  public int only(ColumnRole role, List<Integer> candidates) {
    if (candidates.size() > 1) {
      String both = describe(candidates.get(0)) + " or " + describe(candidates.get(1));
      throw error("the " + role.label() + " could be " + both + advice(role));
    }
    return candidates.isEmpty() ? NONE : candidates.get(0);
  }

  /** Whether a column only numbers the rows, as data frames and databases export them. */
  public boolean isRowNumber(int column) {
    List<String> values = table.sample(column);
    double first = values.isEmpty() ? Double.NaN : Decimals.parse(values.get(0));
    return (first == 0 || first == 1)
        && values.size() > 1
        && IntStream.range(0, values.size())
            .allMatch(i -> Decimals.parse(values.get(i)) == first + i);
  }

  /** Says which column was taken for a role without being named for it. */
  public void noteGuess(ColumnRole role) {
    table
        .reporting()
        .note(describe(of(role)) + " is taken as the " + role.label() + override(role));
  }

  String override(ColumnRole role) {
    return flag.isEmpty() ? "" : " (" + flag + " " + role.label() + "=COLUMN overrides)";
  }

  public BadInputException missing(ColumnRole role) {
    return error("found no " + role.label() + " column among " + describeAll() + advice(role));
  }

  /** The same, with another remedy. */
  public BadInputException missing(ColumnRole role, String otherwise) {
    return error(
        "found no "
            + role.label()
            + " column among "
            + describeAll()
            + advice(role)
            + ", or "
            + otherwise);
  }

  /** Notes that a column without a role is read all the same. */
  public void markRead(int column) {
    read.set(column);
  }

  /** Says which columns hold something and have no role. */
  public void noteUnread() {
    List<Integer> unread =
        free(c -> !read.get(c) && !(table.sample(c).isEmpty() && name(c).isEmpty()));
    String shown =
        unread.stream().limit(UNREAD_SHOWN).map(this::label).collect(Collectors.joining(", "));
    int more = unread.size() - UNREAD_SHOWN;
    if (unread.size() == 1) {
      table.reporting().note("column " + shown + " is not read");
    } else if (unread.size() > 1) {
      table
          .reporting()
          .note("columns " + shown + (more > 0 ? " and " + more + " more" : "") + " are not read");
    }
  }

  private String advice(ColumnRole role) {
    return flag.isEmpty()
        ? "; name it '" + role.label() + "' in the header"
        : "; name it with " + flag + " " + role.label() + "=COLUMN";
  }

  private BadInputException error(String cause) {
    return Sources.error(table.source(), cause);
  }

  /** Empty if the column has none. */
  public String name(int column) {
    return column < table.names().size() ? table.names().get(column) : "";
  }

  public String describe(int column) {
    return "column " + label(column);
  }

  private String label(int column) {
    return name(column).isEmpty() ? Integer.toString(column + 1) : MessageText.quote(name(column));
  }

  private String describeAll() {
    if (table.names().isEmpty()) {
      return table.width() + (table.width() == 1 ? " column" : " columns") + " with no header";
    }
    return table.names().stream()
        .limit(20)
        .map(MessageText::quote)
        .collect(Collectors.joining(", "));
  }
}
