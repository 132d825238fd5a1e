package io.freshspot.wire;

import static io.freshspot.wire.RefusalAssertions.assertRefused;
import static io.freshspot.wire.SampleRecords.NOW;
import static io.freshspot.wire.SampleRecords.json;
import static io.freshspot.wire.SampleRecords.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Circle;
import io.freshspot.wire.avro.NamedRoad;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.RoadsOfInterest;
import io.freshspot.wire.format.JsonReader;
import io.freshspot.wire.format.ReadNotes;
import java.io.IOException;
import java.util.Collections;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidationTest {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          checkins    | 'lat':NaN                          | INVALID_COORDINATES | latitude is NaN
          checkins    | 'lat':90.5                         | INVALID_COORDINATES | -90 to 90
          checkins    | 'lon':-Infinity                    | INVALID_COORDINATES | -180 to 180
          checkins    | 'lat':0,'lon':0                    | NULL_ISLAND         | (0, 0)
          checkins    | 'lat':0.001,'lon':-0.009           | NULL_ISLAND         | (0, 0)
          checkins    | 'time':'2024-05-06T07:13:09.124Z'  | TIME_IN_FUTURE      | five minutes
          checkins    | 'time':1714979289123000            | TIME_IN_FUTURE      | microseconds
          checkins    | 'time':1e300                       | TIME_IN_FUTURE      | five minutes
          checkins    | 'time':1714979289                  | TIME_IN_SECONDS     | seconds were sent
          checkins    | 'time':-1                          | TIME_TOO_EARLY      | 1971
          checkins    | 'user':''                          | INVALID_ID          | user is empty
          friendships | 'friend':'a'                       | SELF_FRIENDSHIP     | the same
          friendships | 'friend':''                        | INVALID_ID          | friend
          friendships | 'time':'2099-01-01T00:00:00Z'      | TIME_IN_FUTURE      | 2099
          profiles    | 'time':0                           | TIME_IN_SECONDS     | 1970
          profiles    | 'interests':{'roads':[{'from':'','to':1}]} | INVALID_ID  | interests.roads
          profiles    | 'interests':{'circles':[{'lat':1,'lon':1,'radiusMeters':-1}]} | LIMIT_EXCEEDED | radiusMeters
          roads       | 'weight':-0.5                      | INVALID_WEIGHT      | weight is -0.5
          roads       | 'weight':NaN                       | INVALID_WEIGHT      | 0 to 1000000000
          roads       | 'to':{'node':1,'lat':1,'lon':181}  | INVALID_COORDINATES | to's longitude
          roads       | 'region':''                        | INVALID_ID          | region
          roads       | 'time':1714979289                  | TIME_IN_SECONDS     | seconds
          regions     | 'north':1                          | INVALID_BOUNDS      | south
          regions     | 'west':170,'east':-170             | INVALID_BOUNDS      | 180th
          regions     | 'north':NaN                        | INVALID_COORDINATES | north-east
          regions     | 'freshSeconds':0                   | LIMIT_EXCEEDED      | 1 to 3155760000
          regions     | 'everySeconds':86401               | LIMIT_EXCEEDED      | 1 to 86400
          regions     | 'stickiness':1.5                   | LIMIT_EXCEEDED      | 0 to 1
          regions     | 'cellResolution':16                | LIMIT_EXCEEDED      | 0 to 15
          regions     | 'sourceWeights':{'friend':-1}      | INVALID_WEIGHT      | sourceWeights.friend
          commands    | 'user':null                        | MISSING_FIELD       | FORGET
          commands    | 'time':'2099-01-01T00:00:00Z'      | TIME_IN_FUTURE      | 2099
          """)
  void refuses(String topic, String change, Reason reason, String message) throws IOException {
    SpecificRecord record = changed(topic, change);

    assertRefused(reason, message, () -> Validation.check(record, NOW));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          checkins    | 'lat':-90,'lon':180
          checkins    | 'lat':51.48,'lon':0
          checkins    | 'lat':0,'lon':32.5
          checkins    | 'time':'2024-05-06T07:13:09.123Z'
          friendships | 'time':'1971-01-01T00:00:00Z'
          profiles    | 'interests':{}
          roads       | 'weight':0,'to':{'node':'1','lat':1,'lon':2}
          regions     | 'south':-90,'west':-180,'north':90,'east':180,'stickiness':0
          commands    | 'action':'REFRESH','user':null,'time':null
          """)
  void accepts(String topic, String change) throws IOException {
    SpecificRecord record = changed(topic, change);

    assertThatCode(() -> Validation.check(record, NOW)).doesNotThrowAnyException();
  }

  @Test
  void measuresTextInBytesOfWellFormedUnicode() {
    Validation.checkId("user", "😀".repeat(64));
    assertRefused(
        Reason.INVALID_ID, "257", () -> Validation.checkId("user", "😀".repeat(64) + "a"));
    assertRefused(
        Reason.INVALID_ID, "Unicode", () -> Validation.checkId("user", "😀".substring(0, 1)));

    CheckIn checkIn = SampleRecords.checkIn();
    checkIn.setNote("é".repeat(8_193));
    assertRefused(Reason.LIMIT_EXCEEDED, "16384", () -> Validation.check(checkIn, NOW));
    checkIn.setPlace("x".repeat(1_025));
    assertRefused(Reason.LIMIT_EXCEEDED, "1024", () -> Validation.check(checkIn, NOW));
  }

  @Test
  void theLargestValidProfileStaysFarBelowOneMegabyte() throws IOException {
    Profile largest = profile(10_000, 100, "x".repeat(12));

    Validation.check(largest, NOW);
    assertThat(largest.toByteBuffer().remaining()).isLessThan(300_000);
    assertRefused(
        Reason.LIMIT_EXCEEDED, "10000", () -> Validation.check(profile(10_001, 0, "x"), NOW));
    assertRefused(Reason.LIMIT_EXCEEDED, "100", () -> Validation.check(profile(0, 101, "x"), NOW));
    assertRefused(
        Reason.LIMIT_EXCEEDED,
        "250000",
        () -> Validation.check(profile(1_000, 0, "x".repeat(255)), NOW));
  }

  private static Profile profile(int roads, int circles, String end) {
    Profile profile = SampleRecords.profile();
    profile.setInterests(
        new RoadsOfInterest(
            Collections.nCopies(roads, new NamedRoad(end, end + "y")),
            Collections.nCopies(circles, new Circle(1.0, 1.0, 1.0))));
    return profile;
  }

  /** The topic's valid sample, with some fields replaced. */
  private static SpecificRecord changed(String name, String fields) throws IOException {
    Topic<?> topic =
        Topic.INPUTS.stream().filter(t -> t.name().equals(name)).findAny().orElseThrow();
    Validation.check(SampleRecords.of(topic), NOW);
    ObjectNode record = (ObjectNode) JSON.readTree(PlainJson.of(SampleRecords.of(topic)));
    record.setAll((ObjectNode) JSON.readTree(json("{" + fields + "}")));
    String bareNumbers = record.toString().replaceAll("\"(NaN|-?Infinity)\"", "$1");
    return (SpecificRecord) JsonReader.read(utf8(bareNumbers), topic.schema(), new ReadNotes());
  }
}
