package io.freshspot.wire.format;

import java.util.HashSet;
import java.util.Set;

/** What reading one value found out besides the record itself. */
public final class ReadNotes {
  private int ignoredFields;
  private Set<String> defaulted = Set.of();
  private boolean deleted;

  /** How many fields were passed over, at any depth. */
  public int ignoredFields() {
    return ignoredFields;
  }

  /** The names of the fields that were left out, and took a default other than null. */
  public Set<String> defaulted() {
    return defaulted;
  }

  /** Whether a field that was passed over says that the value is a deleted row. */
  public boolean isMarkedDeleted() {
    return deleted;
  }

  void sawMark(String name, String value) {
    deleted |= RowChange.marksDeletion(name, value);
  }

  void ignoredField() {
    ignoredFields++;
  }

  void tookDefault(String field) {
    if (defaulted.isEmpty()) {
      defaulted = new HashSet<>();
    }
    defaulted.add(field);
  }
}
