package io.freshspot.files.table;

import java.util.Set;

/** The vocabularies by which columns and cells are recognised. */
public final class Words {
  private Words() {}

  /** Words with one space between them. */
  public static Set<String> of(String words) {
    return Set.of(words.split(" ", -1));
  }
}
