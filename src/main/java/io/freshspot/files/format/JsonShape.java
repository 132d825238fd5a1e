package io.freshspot.files.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.freshspot.files.graph.NodeLinkReader;
import io.freshspot.files.source.LenientJson;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.ParserReadLimit;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.TableKind;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Where a JSON file has its rows, going by the start of its first object.
 *
 * @param path the keys that lead to the rows of a wrapper, as in {@code response.checkins.items}
 * @param spansLines whether the first object is whole, and longer than a line
 */
record JsonShape(Form form, String path, boolean spansLines) {
  enum Form {
    /** Each object at the top is a row. */
    PLAIN,
    /** The rows are in an array inside an object. */
    WRAPPED,
    /** The rows are the values of an object. */
    KEYED,
    /** Each key is a user, and its value her friends: a list of them, or the keys of an object. */
    NEIGHBOURS,
    /** Each key is a column, with all its values. */
    BY_COLUMN,
    NODE_LINK
  }

  private static final int PARSER_BUFFER_CHARS = 1 << 16;
  private static final int ITEMS_LOOKED_AT = 50;
  private static final Set<String> NO_USERS =
      Set.of("nodes", "links", "edges", "users", "ids", "friends", "items", "data");

  /** Looks at the text, and leaves it to be read from its start. */
  static JsonShape of(BufferedReader text, TableKind wanted, Collection<String> chosenNames)
      throws IOException {
    text.mark(LineReader.MAX_CHARS + PARSER_BUFFER_CHARS);
    Outline outline = new Outline(wanted, chosenNames);
    try (JsonParser json =
        LenientJson.FACTORY.createParser(new ParserReadLimit(text, LineReader.MAX_CHARS))) {
      json.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
      outline.read(json);
    } catch (ParserReadLimit.Exceeded e) {
      outline.cutOff = true;
    } catch (JsonProcessingException e) {
      outline.broken = true;
    }
    text.reset();
    return outline.shape();
  }

  /** An array of objects or of arrays. */
  private static final class Items {
    final String path;
    final JsonCells cells = new JsonCells();
    int count;

    Items(String path) {
      this.path = path;
    }

    List<String> keys() {
      return cells.columns().names();
    }

    String name() {
      return path.substring(path.lastIndexOf('.') + 1);
    }
  }

  /** The keys of the first object, and of the first items of each array in it. */
  private static final class Outline {
    private final TableKind wanted;
    private final Collection<String> chosenNames;
    private final List<String> keys = new ArrayList<>();
    private final List<String> topKeys = new ArrayList<>();
    private final List<String> innerKeys = new ArrayList<>();
    private final Map<String, Items> arrays = new LinkedHashMap<>();
    private int topLists;
    private int topObjects;
    private boolean alone = true;
    private boolean spansLines;
    private boolean cutOff;
    private boolean broken;

    Outline(TableKind wanted, Collection<String> chosenNames) {
      this.wanted = wanted;
      this.chosenNames = chosenNames;
    }

    void read(JsonParser json) throws IOException {
      JsonToken token = json.nextToken();
      boolean inArray = token == JsonToken.START_ARRAY;
      if ((inArray ? json.nextToken() : token) == JsonToken.START_OBJECT) {
        int line = json.currentTokenLocation().getLineNr();
        readObject(json, "");
        spansLines = json.currentTokenLocation().getLineNr() > line;
        token = json.nextToken();
        alone = token == null || token == JsonToken.END_ARRAY;
      }
    }

    private void readObject(JsonParser json, String prefix) throws IOException {
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        JsonToken token = json.nextToken();
        if (prefix.isEmpty()) {
          topKeys.add(key);
          topObjects += token == JsonToken.START_OBJECT ? 1 : 0;
          topLists += token == JsonToken.START_ARRAY ? 1 : 0;
        } else if (prefix.length() == topKeys.get(topKeys.size() - 1).length() + 1) {
          innerKeys.add(key);
        }
        if (prefix.length() + key.length() > JsonCells.MAX_NAME_CHARS) {
          json.skipChildren();
        } else if (token == JsonToken.START_OBJECT) {
          readObject(json, prefix + key + ".");
        } else {
          keys.add(prefix + key);
          if (token == JsonToken.START_ARRAY) {
            readArray(json, prefix + key);
          }
        }
      }
    }

    private void readArray(JsonParser json, String path) throws IOException {
      for (JsonToken item = json.nextToken();
          item != JsonToken.END_ARRAY;
          item = json.nextToken()) {
        if (item.isStructStart()) {
          Items items = arrays.computeIfAbsent(path, Items::new);
          if (++items.count <= ITEMS_LOOKED_AT) {
            items.cells.row(json, 0);
          } else {
            json.skipChildren();
          }
        }
      }
    }

    JsonShape shape() {
      Optional<Items> fitting =
          largest(arrays.values().stream().filter(items -> fits(items.keys())).toList());
      boolean isRow = fits(keys) || TableKind.EITHER.fits(keys);
      if (isGraph() && (fitting.isEmpty() || wanted.takesFriendships())) {
        return new JsonShape(Form.NODE_LINK, "", false);
      } else if (fitting.isPresent() && (!isRow || (alone && fitting.get().count > 1))) {
        return new JsonShape(Form.WRAPPED, fitting.get().path, false);
      }
      Form form = alone && !broken ? formOfWhole(isRow) : Form.PLAIN;
      String path =
          arrays.values().stream()
              .filter(items -> wanted.takesFriendships() && NodeLinkReader.holdsEdges(items.name()))
              .findFirst()
              .or(() -> largest(arrays.values()))
              .map(items -> items.path)
              .orElse("");
      return new JsonShape(form, path, spansLines);
    }

    private Form formOfWhole(boolean isRow) {
      boolean allLists = !topKeys.isEmpty() && topLists == topKeys.size() && arrays.isEmpty();
      if (topKeys.size() > 1 && topObjects == topKeys.size()) {
        if (fits(keysUnder(topKeys.get(0))) && fits(keysUnder(topKeys.get(1)))) {
          return Form.KEYED;
        } else if (fits(topKeys) && keysUnder(topKeys.get(0)).get(0).matches("\\d+")) {
          return Form.BY_COLUMN;
        } else if (wanted.takesFriendships() && nameEachOther()) {
          return Form.NEIGHBOURS;
        }
      }
      if (allLists && TableKind.EITHER.fits(topKeys)) {
        return Form.BY_COLUMN;
      } else if (allLists
          && wanted.takesFriendships()
          && topKeys.stream().noneMatch(NO_USERS::contains)) {
        return Form.NEIGHBOURS;
      }
      return !arrays.isEmpty() && (cutOff || !isRow) ? Form.WRAPPED : Form.PLAIN;
    }

    /** Whether the key of some object is also a key inside another, as a friend is. */
    private boolean nameEachOther() {
      Set<String> users = Set.copyOf(topKeys);
      return !TableKind.EITHER.fits(keys)
          && innerKeys.stream().anyMatch(users::contains)
          && topKeys.stream()
              .noneMatch(key -> NO_USERS.contains(key) || ColumnRole.USER.isNamed(key));
    }

    private List<String> keysUnder(String top) {
      List<String> inner =
          keys.stream()
              .filter(key -> key.startsWith(top + "."))
              .map(key -> key.substring(top.length() + 1))
              .toList();
      return inner.isEmpty() ? List.of("") : inner;
    }

    private boolean isGraph() {
      List<Items> links =
          arrays.values().stream()
              .filter(items -> NodeLinkReader.holdsEdges(items.name()))
              .toList();
      boolean nodes =
          arrays.values().stream().anyMatch(items -> NodeLinkReader.holdsNodes(items.name()));
      return links.stream().anyMatch(items -> NodeLinkReader.isEdge(items.keys()))
          ? nodes || cutOff || (alone && !TableKind.EITHER.fits(keys))
          : nodes && alone && links.isEmpty() && !fitsAny() && !TableKind.EITHER.fits(keys);
    }

    private boolean fitsAny() {
      return arrays.values().stream().anyMatch(items -> fits(items.keys()));
    }

    private boolean fits(List<String> names) {
      return wanted.fits(names)
          || (!chosenNames.isEmpty()
              && chosenNames.stream()
                  .map(ColumnRole::plain)
                  .allMatch(names.stream().map(ColumnRole::plain).toList()::contains));
    }

    private static Optional<Items> largest(Collection<Items> arrays) {
      return arrays.stream().max(Comparator.comparingInt(items -> items.count));
    }
  }
}
