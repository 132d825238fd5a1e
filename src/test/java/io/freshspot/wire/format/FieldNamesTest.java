package io.freshspot.wire.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.freshspot.wire.SampleRecords;
import io.freshspot.wire.Topic;
import io.freshspot.wire.UnusableRecordException;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.Friendship;
import io.freshspot.wire.avro.Profile;
import java.util.List;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Names that are not exactly ours, which JSON and Avro must take alike. */
class FieldNamesTest {
  private static final String TIME = "{'name':'time','type':'long'}";

  /** Reads a record that has its required fields and then one more, as JSON and as Avro. */
  private static List<Supplier<Object>> readers(
      Topic<?> topic, String name, String type, String value, ReadNotes notes) {
    String json =
        "{'user':'u','friend':'f','time':1714979289000,'lat':1.5,'lon':2.5,'%s':%s}"
            .formatted(name, value);
    Schema writer =
        SampleRecords.schema(
            "{'type':'record','name':'R','fields':[{'name':'user','type':'string'},{'name':'friend','type':'string'},%s,{'name':'lat','type':'double'},{'name':'lon','type':'double'},{'name':'%s','type':'%s'}]}"
                .formatted(TIME, name, type));
    return List.of(
        () -> JsonReader.read(SampleRecords.utf8(SampleRecords.json(json)), topic.schema(), notes),
        () -> AvroReader.read(SampleRecords.avro(writer, json), 0, writer, topic.schema(), notes));
  }

  private static Topic<?> topic(String name) {
    return Topic.INPUTS.stream().filter(topic -> topic.name().equals(name)).findAny().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      textBlock =
          """
      profiles, Eligible, boolean, false, eligible, false
      profiles, ELIGIBLE, boolean, false, eligible, false
      checkins, Note, string, 'hi', note, hi
      checkins, accuracyMeters, int, 12, accuracyMeters, 12.0
      checkins, Note, double, 1.5, note, null
      checkins, accuracyMeters, string, 'good', accuracyMeters, null
      checkins, USER, string, 'other', user, u
      profiles, eligable, string, 'soon', eligible, true
      profiles, visible, boolean, false, eligible, true
      friendships, chnage, int, 3, change, ADDED
      friendships, status, string, 'REMOVED', change, ADDED
      """)
  void aNameInAnotherCaseIsThatFieldAndAnyOtherIsPassedOver(
      String topic, String name, String type, String value, String field, String read) {
    for (Supplier<Object> reader : readers(topic(topic), name, type, value, new ReadNotes())) {
      SpecificRecord record = (SpecificRecord) reader.get();
      assertThat(String.valueOf(record.get(record.getSchema().getField(field).pos())))
          .isEqualTo(read);
    }
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      textBlock =
          """
      profiles, eligable, boolean, false, did you mean 'eligible'
      profiles, is_eligible, string, 'False', did you mean 'eligible'
      friendships, chnage, string, 'REMOVED', did you mean 'change'
      profiles, Eligible, string, 'no', eligible is
      """)
  void whatMayBeAnOptOutOrARemovalIsNeverPassedOver(
      String topic, String name, String type, String value, String message) {
    for (Supplier<Object> reader : readers(topic(topic), name, type, value, new ReadNotes())) {
      assertThatThrownBy(reader::get)
          .isInstanceOf(UnusableRecordException.class)
          .hasMessageContaining(message);
    }
  }

  @Test
  void anExactNameWinsAndTheRestAreCounted() {
    ReadNotes notes = new ReadNotes();
    String json =
        "{'user':'u','Eligible':true,'eligable':true,'eligible':false,'x':{'y':1},'time':1714979289000}";
    Profile profile =
        (Profile)
            JsonReader.read(
                SampleRecords.utf8(SampleRecords.json(json)), Topic.PROFILES.schema(), notes);

    assertThat(profile.getEligible()).isFalse();
    assertThat(notes.ignoredFields()).isEqualTo(3);
  }

  @Test
  void aChangeInAnotherCaseEndsTheFriendship() {
    String json = "{'user':'u','friend':'f','Change':'REMOVED','time':1714979289000}";
    Friendship read =
        (Friendship)
            JsonReader.read(
                SampleRecords.utf8(SampleRecords.json(json)),
                Topic.FRIENDSHIPS.schema(),
                new ReadNotes());

    assertThat(read.getChange()).isEqualTo(Change.REMOVED);
  }
}
