package io.freshspot.files.table;

import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.MessageText;
import java.util.List;
import java.util.regex.Pattern;

/** A column of road weights. Its other values tell whether 1,200 and 1.200 are about one. */
public final class WeightColumn {
  private static final String SPACES = " \u00a0\u202f'";
  private static final Pattern EITHER_WAY = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED_WITH_COMMA_DECIMALS =
      Pattern.compile("[1-9]\\d{0,2}([." + SPACES + "]\\d{3}){1,6}(,\\d+)?");
  private static final Pattern GROUPED_WITH_POINT_DECIMALS =
      Pattern.compile("[1-9]\\d{0,2}([," + SPACES + "]\\d{3}){1,6}(\\.\\d+)?");

  private final int column;
  private final boolean commaDecimals;
  private final boolean settled;
  private final boolean semicolons;

  public WeightColumn(Table table, int column) {
    this.column = column;
    List<String> telling =
        table.sample(column).stream().filter(EITHER_WAY.asMatchPredicate().negate()).toList();
    boolean point = telling.stream().anyMatch(text -> text.matches("[^.]*\\.\\d+"));
    boolean comma = telling.stream().anyMatch(text -> text.matches("[^,]*,\\d+"));
    commaDecimals = comma && !point;
    settled = comma != point;
    semicolons = table.separator() == Separator.SEMICOLON;
  }

  /** The row's weight, which is 1 if it gives none. */
  public double read(Row row) {
    String text = row.cell(column);
    double weight = text.isEmpty() ? 1 : Decimals.parse(text.length() > 4 ? ungrouped(text) : text);
    if (!(weight >= 0)) {
      throw new BadRowException(
          "the weight " + MessageText.quote(text) + " is not a number of 0 or more");
    }
    return weight;
  }

  private String ungrouped(String text) {
    if (!settled && text.contains(",") && EITHER_WAY.matcher(text).matches()) {
      if (semicolons) {
        return text;
      }
      throw new BadRowException(
          "the comma in the weight "
              + MessageText.quote(text)
              + " could mark decimals or thousands");
    }
    if (commaDecimals) {
      return GROUPED_WITH_COMMA_DECIMALS.matcher(text).matches()
          ? text.replaceAll("[^\\d,]", "")
          : text;
    }
    return GROUPED_WITH_POINT_DECIMALS.matcher(text).matches()
        ? text.replaceAll("[^\\d.]", "")
        : text;
  }
}
