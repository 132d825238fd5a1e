package io.freshspot.files.table;

import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.MessageText;

/** A column of numbers from 0 to 1, which may also be written as percentages. */
public final class ShareColumn {
  private final ColumnRole role;
  private final int column;

  /** The column that has the role or is named for it. If there is none, every cell is blank. */
  public ShareColumn(ColumnRoles columns, ColumnRole role) {
    this.role = role;
    column = columns.byName(role);
  }

  public boolean isBlank(Row row) {
    return row.cell(column).isEmpty();
  }

  public double read(Row row) {
    String text = row.cell(column);
    double share =
        text.endsWith("%")
            ? Decimals.parse(text.replaceFirst("\\h?%$", "")) / 100
            : Decimals.parse(text);
    if (!(share >= 0 && share <= 1)) {
      throw new BadRowException(
          "the " + role.label() + " " + MessageText.quote(text) + " is not a number from 0 to 1");
    }
    return share;
  }
}
