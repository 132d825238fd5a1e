package io.freshspot.upgrade;

import static io.freshspot.upgrade.KilledRelease.REMOVED_REGION;
import static io.freshspot.upgrade.KilledRelease.SAME_INSTANCE;
import static io.freshspot.upgrade.KilledRelease.UNUSABLE_CHECK_IN;
import static io.freshspot.upgrade.UpgradeClient.hotspots;
import static io.freshspot.upgrade.UpgradeEvents.FIELDS;
import static io.freshspot.upgrade.UpgradeEvents.K;
import static io.freshspot.upgrade.UpgradeEvents.TOWN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.temporal.ChronoUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.freshspot.city.City;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Selector;
import io.freshspot.testing.Events;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.Selection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** This build takes over from a killed release, and serves that release's commands. */
@EnabledIfSystemProperty(named = FreshspotJar.RELEASE_PROPERTY, matches = ".+")
class UpgradeIT {
  @TempDir private static Path shared;
  private static FreshspotJar release;
  private static FreshspotJar current;
  private static KilledRelease killed;

  @TempDir private Path dir;

  @BeforeAll
  static void runAndKillTheRelease() throws Exception {
    release = FreshspotJar.release(shared);
    current = FreshspotJar.current(shared);
    killed = KilledRelease.create(release, shared.resolve("data"), shared.resolve("idle"));
  }

  @Test
  void goesOnFromTheReleasedFolderAndServesTheReleasedCommands() throws Exception {
    Path folder = killed.copyTo(dir.resolve("data"));
    try (ServeProcess service = ServeProcess.local("upgraded", current, folder, SAME_INSTANCE);
        UpgradeClient client = new UpgradeClient(service, service.registryUrl(), killed.sent())) {
      service.awaitReady();
      assertCitiesAndHotspotsGoOn(client);
      assertStoredUsersStillCount(client);
      assertReleasedCommandsChangeTheTown(service, client);
      assertReleasedCommandsManageRegions(service, client);
      assertNothingIsSkippedOrRepeated(client);
    }
  }

  @Test
  void restoresFromTheReleasedChangelogs() throws Exception {
    Path folder = killed.copyTo(dir.resolve("data"));
    assertThat(folder.resolve("state")).isNotEmptyDirectory();
    Utils.delete(folder.resolve("state").toFile());
    try (ServeProcess service = ServeProcess.local("restored", current, folder, SAME_INSTANCE);
        UpgradeClient client = new UpgradeClient(service, service.registryUrl(), killed.sent())) {
      service.awaitReady();
      assertCitiesAndHotspotsGoOn(client);
      assertStoredUsersStillCount(client);
      assertNothingIsSkippedOrRepeated(client);
    }
  }

  private static void assertCitiesAndHotspotsGoOn(UpgradeClient client) {
    client.drain();
    for (Selection before : killed.lastSelections()) {
      Selection after = client.awaitCity(before.getRegion());
      assertThat(hotspots(after))
          .as("hotspots of %s", before.getRegion())
          .hasSize(K)
          .containsExactlyInAnyOrderElementsOf(hotspots(before));
    }
    Selection town = client.latest(TOWN);
    City city = client.expected().city(TOWN, town.getTime());
    Goal goal = new Goal(K, 1, 1, Algorithm.BEST, 1);
    assertThat(new Selector().select(city, goal, List.of()).hotspots())
        .as("a cold run, which must differ for the above to prove a warm start")
        .anyMatch(hotspot -> !hotspots(town).contains(hotspot.user()));
  }

  /** Reaches what no selection shows until an event asks for it, such as a remembered removal. */
  private static void assertStoredUsersStillCount(UpgradeClient client) throws Exception {
    ChosenHotspot hotspot = client.latest(TOWN).getHotspots().get(0);
    CheckIn news = UpgradeEvents.checkInAt(hotspot.getUser(), hotspot.getPath().get(0));
    client.send(UpgradeEvents.outdated());
    // A free place, which the user who opted out would take.
    client.send(List.of(news, UpgradeEvents.town(K + 1)));
    client.drain();
    assertThat(hotspots(client.awaitCity(TOWN))).hasSize(K + 1);
    assertThat(client.published(Topic.BROADCASTS))
        .extracting(Broadcast::getUser, Broadcast::getTime)
        .contains(tuple(news.getUser(), news.getTime()));

    client.send(UpgradeEvents.movesToTheFields());
    client.drain();
    client.awaitCity(FIELDS);
    client.send(List.of(UpgradeEvents.returnToThePark()));
    client.drain();
    client.send(List.of(UpgradeEvents.town(K + 2)));
    client.drain();
    assertThat(hotspots(client.awaitCity(TOWN))).hasSize(K + 2);
  }

  private void assertReleasedCommandsChangeTheTown(ServeProcess service, UpgradeClient client)
      throws Exception {
    RoadEnd place = UpgradeEvents.street(13);
    Instant now = Instant.now().truncatedTo(SECONDS);
    String row = "fed," + now + "," + place.getLat() + "," + place.getLon();
    Path file = Files.write(dir.resolve("checkins.csv"), List.of("user,time,lat,lon", row));
    release.run(service, "feed", "--checkins", file.toString());
    client.expect(Events.checkIn("fed", now, place));
    release.run(service, "forget", "trader");
    client.expect(Events.forget("trader", Instant.now()));

    List<JsonNode> answer = release.run(service, "refresh", TOWN);
    Selection town = client.latest(TOWN);
    client.expected().assertDescribed(town);
    assertThat(answer).singleElement().satisfies(printed -> assertShows(printed, town));
    assertThat(release.run(service, "watch", "--once", "--region", TOWN))
        .singleElement()
        .satisfies(printed -> assertShows(printed, town));
    assertThat(release.run(service, "dead-letters", "list"))
        .extracting(letter -> letter.path("text").asText())
        .containsExactly(UNUSABLE_CHECK_IN);
  }

  private static void assertShows(JsonNode printed, Selection selection) {
    assertThat(printed.required("users").asInt()).isEqualTo(selection.getUsers());
    assertThat(printed.required("welfare").asDouble()).isEqualTo(selection.getWelfare());
    assertThat(printed.required("hotspots").findValuesAsText("user"))
        .isEqualTo(hotspots(selection));
  }

  private static void assertReleasedCommandsManageRegions(
      ServeProcess service, UpgradeClient client) throws Exception {
    int before = client.selections(REMOVED_REGION).size();
    release.run(service, "region", "put", REMOVED_REGION, "--bounds", "10,10,11,11", "--k", "7");
    service
        .await("the region that was put again publishes")
        .until(() -> client.selections(REMOVED_REGION).size() > before);
    release.run(service, "region", "remove", FIELDS);
    service.await("the fields are removed").until(() -> client.isRemoved(FIELDS));
    assertThat(release.run(service, "region", "list"))
        .extracting(region -> region.path("id").asText(), region -> region.path("k").asInt())
        .containsExactlyInAnyOrder(tuple(TOWN, K + 2), tuple(REMOVED_REGION, 7));
  }

  private static void assertNothingIsSkippedOrRepeated(UpgradeClient client) {
    List.of(TOWN, FIELDS, REMOVED_REGION).forEach(client::assertUnbrokenSequence);
    assertThat(client.published(Topic.BROADCASTS)).doesNotHaveDuplicates();
    assertThat(client.published(Topic.DEAD_LETTERS))
        .extracting(letter -> UTF_8.decode(letter.getValue()).toString())
        .containsExactly(UNUSABLE_CHECK_IN);
  }
}
