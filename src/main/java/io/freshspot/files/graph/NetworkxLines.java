package io.freshspot.files.graph;

import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.RowSource;
import io.freshspot.files.table.Separator;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * NetworkX's own text formats: the adjacency list, which starts with a command line and a date, and
 * the edge list, in which each pair is followed by a Python dictionary.
 */
final class NetworkxLines implements RowSource {
  private static final Pattern BANNER = Pattern.compile("#.*\\R# GMT .*\\R#.*\\R");
  private static final Pattern MULTILINE = Pattern.compile("\\R\\S.*\\W\\{('|})");
  private static final Pattern EDGE =
      Pattern.compile("([^\\s,]+)[\\s,]([^\\s,]+)(?:[\\s,](\\{(?:'.*)?}))?");
  private static final Pattern ATTRIBUTE = Pattern.compile("'([^']*)': (?:'([^']*)'|([^,}]*))");

  private final LineReader lines;
  private final Layout layout;
  private final Separator separator;
  private final EdgeCells cells = new EdgeCells();

  private NetworkxLines(OpenFile content, Layout layout, Separator separator) {
    lines = new LineReader(content.text());
    this.layout = layout;
    this.separator = separator;
    content
        .reporting()
        .found("format", layout == Layout.EDGES ? "NetworkX edge list" : "NetworkX adjacency list");
  }

  /** The rows, or null if the file is in neither format. */
  static @Nullable RowSource of(OpenFile content) {
    Matcher banner = BANNER.matcher(content.head());
    if (!banner.lookingAt()) {
      Matcher edge = EDGE.matcher(content.head().lines().findFirst().orElse(""));
      return edge.matches() && edge.group(3) != null
          ? new NetworkxLines(content, Layout.EDGES, Separator.WHITESPACE)
          : null;
    }
    String body = content.head().substring(banner.end());
    if (MULTILINE.matcher(body).find()) {
      throw Sources.error(
          content.source(), "this is a multi-line adjacency list; save it with write_adjlist");
    }
    Separator separator =
        Stream.of(Separator.values())
            .filter(candidate -> candidate.split(body).size() > 1)
            .findFirst()
            .orElse(Separator.WHITESPACE);
    return new NetworkxLines(content, Layout.ADJACENCY, separator);
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.length() > LineReader.MAX_CHARS) {
        return Row.broken(lines.number(), LineReader.TOO_LONG);
      } else if (!line.isBlank() && !line.startsWith("#")) {
        return layout == Layout.EDGES ? edge(line) : Row.of(lines.number(), separator.split(line));
      }
    }
    return null;
  }

  private Row edge(String line) {
    Matcher edge = EDGE.matcher(line.strip());
    if (!edge.matches()) {
      return Row.broken(lines.number(), "not two ids and a dictionary");
    }
    Map<String, String> attributes = new LinkedHashMap<>();
    if (edge.group(3) != null && edge.group(3).length() > 2) {
      ATTRIBUTE
          .matcher(edge.group(3))
          .results()
          .forEach(m -> attributes.put(m.group(1), m.group(m.group(2) == null ? 3 : 2)));
    }
    return cells.row(lines.number(), edge.group(1), edge.group(2), attributes);
  }

  @Override
  public List<String> names() {
    return layout == Layout.EDGES ? cells.names() : List.of("user", "friends");
  }

  @Override
  public Layout layout() {
    return layout;
  }
}
