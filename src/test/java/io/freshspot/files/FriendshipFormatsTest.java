package io.freshspot.files;

import static io.freshspot.files.SampleFiles.bzip2;
import static io.freshspot.files.SampleFiles.utf8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The same random friendships come back from every format, and make the same city. */
class FriendshipFormatsTest {
  private static final long SEED = Long.getLong("freshspot.formats.seed", 15);
  private static final int USERS = 250;

  /** The users' ids by position, so that a format's own numbers are the wrong ids. */
  private static final List<String> IDS = shuffledIds();

  private static final List<Edge> EDGES = randomEdges();

  static final List<FriendshipRow> ROWS =
      EDGES.stream()
          .map(e -> new FriendshipRow(IDS.get(e.one), IDS.get(e.other), null, false))
          .toList();

  private record Edge(int one, int other) {}

  private static List<String> shuffledIds() {
    List<String> ids =
        new ArrayList<>(IntStream.rangeClosed(1, USERS).mapToObj(n -> "" + n).toList());
    Collections.shuffle(ids, new Random(SEED));
    return ids;
  }

  private static List<Edge> randomEdges() {
    Random random = new Random(SEED + 1);
    return Stream.generate(() -> new Edge(random.nextInt(USERS), random.nextInt(USERS)))
        .filter(edge -> edge.one < edge.other)
        .distinct()
        .limit(500)
        .toList();
  }

  /** The pattern has the two ids, the two positions from 0, and the two from 1. */
  private static String edges(String pattern, String between) {
    return EDGES.stream()
        .map(
            e ->
                pattern.formatted(
                    IDS.get(e.one), IDS.get(e.other), e.one, e.other, e.one + 1, e.other + 1))
        .collect(joining(between));
  }

  private static String nodes(String pattern, String between) {
    return IntStream.range(0, USERS)
        .mapToObj(n -> pattern.formatted(IDS.get(n), n, n + 1))
        .collect(joining(between));
  }

  private static List<String> friendsOf(String id) {
    return EDGES.stream()
        .filter(e -> IDS.get(e.one).equals(id))
        .map(e -> IDS.get(e.other))
        .toList();
  }

  private static String lists(BiFunction<String, List<String>, String> row, String between) {
    return IDS.stream().map(id -> row.apply(id, friendsOf(id))).collect(joining(between));
  }

  private static String lists(String after, String between) {
    return lists((id, friends) -> id + after + String.join(between, friends), "\n");
  }

  static Stream<Named<byte[]>> tables() {
    return texts(
        named("pairs", edges("%s\t%s", "\n")),
        named("weighted pairs", edges("%s %s %3$s", "\n")),
        named("dated pairs", edges("%s %s 1300000000", "\n")),
        named("statuses", "user,friend,status\n" + edges("%s,%s,accepted\n%1$s,x,pending", "\n")),
        named(
            "LibCity",
            "rel_id,type,origin_id,destination_id\n" + edges("0,usr,%s,%s\n0,geo,%1$s,x", "\n")),
        named("adjacency with spaces", lists(" ", " ")),
        named("adjacency with tabs", lists("\t", "\t")),
        named("adjacency with commas and a header", "user,friends\n" + lists(",", ",")),
        named("adjacency with a cell of commas", lists("\t", ",")),
        named("the same with a header", "user\tfollowing\n" + lists("\t", ",")),
        named("adjacency with a colon", lists(": ", ", ")),
        named(
            "adjacency with counts",
            lists((id, f) -> id + " " + f.size() + " " + String.join(" ", f), "\n")),
        named(
            "JSON Lines", lists((id, f) -> "{\"user_id\":" + id + ",\"friends\":" + f + "}", "\n")),
        named(
            "JSON wrapper",
            "{\"n\":1,\"rows\":[" + edges("{\"user\":%s,\"friend\":%s}", ",") + "]}"),
        named("JSON by user", "{" + lists((id, f) -> "\"" + id + "\":" + f, ",") + "}"));
  }

  static Stream<Named<byte[]>> graphs() {
    String pajek = "*Vertices " + USERS + "\n" + nodes("%3$s \"%1$s\" 0.1 0.2", "\n");
    return texts(
        named(
            "NetworkX adjacency", "#a.py\n# GMT Sun Jul 25 13:40:18 2010\n# \n" + lists(" ", " ")),
        named("NetworkX edges", edges("%s %s {'weight': 2, 'kind': 'a b'}", "\n")),
        named("KONECT", "% sym unweighted\n% 500 250 250\n" + edges("%s %s", "\n")),
        named(
            "KONECT with removals",
            "% sym dynamic\n" + edges("%s %s +1\n%1$s 999 +1\n999 %1$s -1", "\n")),
        named("KONECT with foes", "% asym signed\n" + edges("%s %s 1\n%1$s 999 -1", "\n")),
        named(
            "MatrixMarket",
            "%%MatrixMarket matrix coordinate real general\n%made\n250 250 500\n"
                + edges("%s %s 0.5", "\n")),
        named(
            "GML",
            "Creator \"a [b]\"\ngraph\n[\n"
                + nodes("node [ id %2$s label \"%1$s\" graphics [ x 1 ] ]", "\n")
                + edges("\nedge [ source %3$s target %4$s ]", "")
                + "]"),
        named("Pajek", pajek + "\n*Arcs\n*Edges\n" + edges("%5$s %6$s 1.0", "\n")),
        named("Pajek lists", pajek + "\n*Edgeslist\n" + edges("%5$s %6$s %6$s", "\n")),
        named(
            "GraphML",
            "<graphml><graph>"
                + nodes("<node id='%s'/>", "")
                + edges("<edge source='%s' target='%s'/>", "")
                + "</graph></graphml>"),
        named(
            "GraphML with names, edges first",
            "<graphml><key id='k' for='node' attr.name='name'/><graph>"
                + edges("<edge source='n%3$s' target='n%4$s'/>", "\n")
                + nodes("<node id='n%2$s'><data key='k'>%1$s</data></node>", "\n")
                + "</graph></graphml>"),
        named(
            "GEXF with ends",
            "<gexf><graph><edges>"
                + edges(
                    "<edge source='%s' target='%s'/><edge source='%1$s' target='x' end='2010-07-25'/>",
                    "\n")
                + "</edges></graph></gexf>"),
        named(
            "node-link JSON",
            "{\"nodes\":["
                + nodes("{\"id\":%s}", ",")
                + "],\"edges\":["
                + edges("{\"source\":%s,\"target\":%s}", ",")
                + "]}"),
        named(
            "node-link JSON by position, links first",
            "{\"links\":["
                + edges("{\"source\":%3$s,\"target\":%4$s}", ",")
                + "],\"nodes\":["
                + nodes("{\"name\":\"%s\"}", ",")
                + "]}"),
        named(
            "Cytoscape JSON",
            "{\"elements\":{\"nodes\":["
                + nodes("{\"data\":{\"id\":\"%s\"}}", ",")
                + "],\"edges\":["
                + edges("{\"data\":{\"source\":\"%s\",\"target\":\"%s\"}}", ",")
                + "]}}"));
  }

  @SafeVarargs
  private static Stream<Named<byte[]>> texts(Named<String>... texts) {
    return Stream.of(texts).map(text -> named(text.getName(), utf8(text.getPayload())));
  }

  static Stream<Named<byte[]>> packed() {
    Function<Edge, List<?>> cells = e -> List.of(Long.valueOf(IDS.get(e.one)), IDS.get(e.other));
    byte[] konect = utf8("% sym unweighted\n" + edges("%s %s", "\n"));
    return Stream.of(
        named("xlsx", PackedFiles.workbook(EDGES.stream().<List<?>>map(cells).toList())),
        named(
            "KONECT's archive",
            bzip2(
                PackedFiles.tar(
                    Map.of(
                        "g/out.g", konect, "g/meta.g", utf8("a: b"), "g/README.g", utf8("a b"))))),
        named(
            "Parquet with lists",
            ParquetFiles.write(
                """
                required binary user (STRING);
                optional group friends (LIST) { repeated group list { optional int64 element; } }
                """,
                CompressionCodecName.SNAPPY,
                IDS,
                (id, row) -> {
                  Group list = row.append("user", id).addGroup("friends");
                  friendsOf(id)
                      .forEach(f -> list.addGroup("list").add("element", Long.parseLong(f)));
                })));
  }

  @ParameterizedTest
  @MethodSource({"tables", "graphs", "packed"})
  void everyFormatGivesTheSameFriendships(byte[] file, @TempDir Path folder) {
    SampleFiles files = new SampleFiles(folder);

    assertThat(SampleFiles.standing(files.file(file)))
        .as("seed %d", SEED)
        .isEqualTo(
            EDGES.stream()
                .map(e -> Set.of(IDS.get(e.one), IDS.get(e.other)))
                .collect(Collectors.toSet()));
    assertThat(files.report().rejections()).isEmpty();
    List<FriendshipRow> read = new ArrayList<>();
    FriendshipFile.read(files.file(file), read::add);
    assertThat(SampleFiles.city(CheckInFormatsTest.ROWS, read))
        .isEqualTo(SampleFiles.city(CheckInFormatsTest.ROWS, ROWS));
    assertThat(Inspection.of(files.file(file), false)).containsEntry("kind", "friendships");
  }
}
