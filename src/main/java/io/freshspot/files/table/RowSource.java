package io.freshspot.files.table;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a file in one format, without the blank ones. */
public interface RowSource {
  /** What the format itself says about its rows. */
  enum Layout {
    /** Nothing: the columns must show it. */
    COLUMNS,
    /** Each is an edge of a graph, with the columns user and friend, and then its attributes. */
    EDGES,
    /** Each is a user, and then any number of her friends. */
    ADJACENCY
  }

  @Nullable Row next() throws IOException;

  /** The columns' names, which may grow as rows are read. Null if a header is among the rows. */
  @Nullable List<String> names();

  default Layout layout() {
    return Layout.COLUMNS;
  }
}
