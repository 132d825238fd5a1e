package io.freshspot.wire;

import static io.freshspot.wire.OneJunctionService.TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.freshspot.client.DeadLetterBox;
import io.freshspot.client.Selections;
import io.freshspot.testing.ChildProcess;
import io.freshspot.testing.FreePorts;
import io.freshspot.testing.TestCluster;
import io.freshspot.testing.TestPostgres;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.DeadLetter;
import io.freshspot.wire.avro.Selection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * PostgreSQL, Kafka Connect and Debezium, set up from the files in {@code deploy/connect}.
 *
 * <p>One user stands at the centre and knows four roads, and two stand at arms and know one each.
 * The roads that they know in all say who is friends with whom.
 */
@EnabledIfSystemProperty(named = "freshspot.database", matches = "true")
class DatabaseIT {
  private static final Path RECIPE = Path.of("deploy/connect");
  private static final ObjectMapper JSON = new ObjectMapper();

  /** No double holds this id. */
  private static final String CENTRE = "9007199254740993";

  private static final int NO_FRIENDS = 6;
  private static final int ARMS_ARE_FRIENDS = 8;
  private static final int NORTH_KNOWS_CENTRE = 9;
  private static final int BOTH_FRIENDSHIPS = 10;

  @TempDir Path dir;
  @AutoClose private ChildProcess worker;
  @AutoClose private TestPostgres database;
  private OneJunctionService city;
  @AutoClose private Selections selections;
  private final Cluster cluster = TestCluster.shared().newCluster();
  private final String password = UUID.randomUUID().toString();

  @BeforeEach
  void fillTheTables() throws Exception {
    database = new TestPostgres();
    database.run(Files.readString(RECIPE.resolve("tables.sql")));
    database.run(Files.readString(RECIPE.resolve("capture.sql")));
    database.run(
        """
        ALTER ROLE freshspot PASSWORD '%s';
        INSERT INTO checkins (user_id, latitude, longitude)
          VALUES (%s, 10, 20), (12345, 10.01, 20), (7, 10, 20.01);
        INSERT INTO friendships (user_id, friend_id) VALUES (12345, 7);
        """
            .formatted(password, CENTRE));
    city = new OneJunctionService(cluster, dir.resolve("state"));
    selections = new Selections(cluster, "cross");
  }

  @AfterEach
  void stopTheService() {
    if (city != null) {
      city.close();
    }
  }

  @Test
  void theSelectionFollowsTheTables() throws Exception {
    startWorker(JSON.createObjectNode());
    changeRows("latitude = 9.99");

    database.run(
        """
        ALTER TABLE friendships ADD accepted boolean NOT NULL DEFAULT false;
        ALTER PUBLICATION freshspot SET TABLE checkins, profiles, friendships WHERE (accepted);
        """);
    database.run("INSERT INTO friendships (user_id, friend_id) VALUES (12345, " + CENTRE + ")");
    expect(8, "UPDATE friendships SET accepted = true");
    expect(5, "UPDATE friendships SET accepted = false");
    assertNoDeadLetter();

    database.run(
        """
        ALTER PUBLICATION freshspot SET TABLE checkins, profiles, friendships;
        ALTER TABLE friendships REPLICA IDENTITY DEFAULT;
        DELETE FROM friendships;
        TRUNCATE profiles;
        """);
    await()
        .atMost(TIMEOUT)
        .untilAsserted(
            () ->
                assertThat(deadLetters())
                    .anyMatch(letter -> letter.getMessage().contains("REPLICA IDENTITY FULL"))
                    .anyMatch(letter -> letter.getMessage().contains("truncated")));
  }

  @Test
  void theSelectionFollowsFlattenedRows() throws Exception {
    startWorker(read("flattening.json"));
    changeRows("latitude = 9.99, created_at = now()");
  }

  /** Flattening's defaults send a tombstone in place of the deleted row, and no marks or times. */
  @Test
  void aDeletionThatIsOnlyATombstoneEndsTheFriendship() throws Exception {
    startWorker(read("flattening.json").retain("transforms", "transforms.flatten.type"));

    database.run("DELETE FROM friendships");
    assertThat(roadsKnown(awaitSelection(any -> true))).isEqualTo(NO_FRIENDS);
    assertNoDeadLetter();
  }

  private void changeRows(String move) throws Exception {
    database.run("DELETE FROM friendships");
    assertThat(roadsKnown(awaitSelection(any -> true))).isEqualTo(NO_FRIENDS);

    String restore = "INSERT INTO friendships VALUES (100, 12345, 7, '2020-01-01');";
    expect(ARMS_ARE_FRIENDS, restore);
    expect(NORTH_KNOWS_CENTRE, "UPDATE friendships SET friend_id = " + CENTRE);
    expect(
        BOTH_FRIENDSHIPS,
        "DELETE FROM friendships; INSERT INTO friendships (user_id, friend_id) VALUES (12345, %s);"
                .formatted(CENTRE)
            + restore);
    expect(
        NO_FRIENDS,
        "INSERT INTO friendships VALUES (101, 7, %s); DELETE FROM friendships".formatted(CENTRE));

    database.run("INSERT INTO profiles VALUES (" + CENTRE + ", true); DELETE FROM profiles");
    awaitSelection(s -> !hotspots(s).isEmpty() && !hotspots(s).contains(CENTRE));
    database.run("INSERT INTO profiles VALUES (" + CENTRE + ", true)");
    awaitSelection(s -> hotspots(s).contains(CENTRE));

    // Purging an old check-in leaves her where the new one put her: at the centre.
    expect(
        9,
        """
        INSERT INTO checkins (id, user_id, latitude, longitude) VALUES (100, 7, 10, 20);
        DELETE FROM checkins WHERE user_id = 7 AND id <> 100
        """);
    expect(6, "UPDATE checkins SET " + move + " WHERE user_id = 7");
    expect(5, "DELETE FROM checkins WHERE user_id = 7");
    assertNoDeadLetter();
  }

  /** Returns once the snapshot has reached the selection and the connector follows the log. */
  private void startWorker(ObjectNode changes) throws IOException {
    Path connector = RECIPE.resolve("connector.json");
    if (!changes.isEmpty()) {
      ObjectNode changed = read("connector.json");
      changed.withObjectProperty("config").setAll(changes);
      connector = Files.writeString(dir.resolve("connector.json"), changed.toString());
    }
    // Of two lines with one key, the later counts.
    Path settings =
        Files.writeString(
            dir.resolve("worker.properties"),
            Files.readString(RECIPE.resolve("worker.properties"))
                + "bootstrap.servers=%s%nlisteners=http://127.0.0.1:%s%noffset.storage.file.filename=%s%n"
                    .formatted(cluster.bootstrap(), FreePorts.free(), dir.resolve("offsets")));
    worker =
        new ChildProcess(
            List.of(
                "env",
                "PGHOST=" + TestPostgres.HOST,
                "PGPORT=" + database.port(),
                "PGDATABASE=postgres",
                "DEBEZIUM_PASSWORD=" + password,
                "FRESHSPOT_TOPIC_PREFIX=" + cluster.applicationId(),
                ChildProcess.jdkTool("java"),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                "target/connect/libs/*",
                "org.apache.kafka.connect.cli.ConnectStandalone",
                settings.toString(),
                connector.toString()));
    worker.awaitOutput("Processing messages");
    awaitSelection(s -> roadsKnown(s) == ARMS_ARE_FRIENDS && hotspots(s).equals(List.of(CENTRE)));
  }

  private void expect(int roadsKnown, String sql) throws Exception {
    database.run(sql);
    awaitSelection(selection -> roadsKnown(selection) == roadsKnown);
  }

  private Selection awaitSelection(Predicate<Selection> wanted) {
    return selections
        .await(Duration.ofMinutes(1), wanted)
        .orElseThrow(
            () -> new AssertionError("no such selection; the dead letters are " + deadLetters()));
  }

  private void assertNoDeadLetter() {
    try (Drain drain = new Drain(cluster)) {
      assertThat(drain.await(TIMEOUT)).as("all has been read").isTrue();
    }
    assertThat(deadLetters()).isEmpty();
  }

  private List<DeadLetter> deadLetters() {
    List<DeadLetter> letters = new ArrayList<>();
    new DeadLetterBox(cluster).forEach(letters::add);
    return letters;
  }

  private static long roadsKnown(Selection selection) {
    return Math.round(selection.getBaseline() * selection.getUsers());
  }

  private static List<String> hotspots(Selection selection) {
    return selection.getHotspots().stream().map(ChosenHotspot::getUser).toList();
  }

  private static ObjectNode read(String file) throws IOException {
    return (ObjectNode) JSON.readTree(RECIPE.resolve(file).toFile());
  }
}
