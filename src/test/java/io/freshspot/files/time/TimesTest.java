package io.freshspot.files.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.freshspot.files.CheckInRow;
import io.freshspot.files.DateOrder;
import io.freshspot.files.SampleFiles;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private SampleFiles files;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    files = new SampleFiles(folder);
  }

  private List<Instant> read(String... times) {
    String rows =
        Stream.of(times).map(time -> "u\t" + time + "\t1.5\t2.5\n").collect(Collectors.joining());
    return files.checkIns("user\ttime\tlat\tlon\n" + rows).stream().map(CheckInRow::time).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2010-07-25T13:40:18Z",
        "2010-07-25 13:40:18+0000",
        "2010-07-25 19:10:18 +05:30",
        "2010-07-25 09:40:18-04",
        "2010-07-25T15:40:18.000+02:00[Europe/Paris]",
        "2010-07-25 15:40:18 Europe/Paris",
        "2010/07/25 13:40:18 UTC",
        "2010年7月25日 13:40:18",
        "20100725T134018Z",
        "20100725134018",
        "Sun Jul 25 13:40:18 +0000 2010",
        "Sun Jul 25 06:40:18 PDT 2010",
        "Sun, 25 Jul 2010 13:40:18 GMT",
        "Sun Jul 25 2010 15:40:18 GMT+0200 (Central European Summer Time)",
        "July 25th, 2010 at 1:40:18 PM",
        "25/Jul/2010:13:40:18 +0000",
        "25-JUL-10 01.40.18 PM",
        "25.07.2010 13:40:18",
        "7/25/10 1:40:18 pm",
        "13:40:18 25-07-2010",
        "1280065218",
        "1280065218.0",
        "1.280065218E9",
        "1280065218000",
        "1280065218000000",
        "1280065218000000000",
        "40384.5696527778"
      })
  void readsOneMomentInEveryForm(String time) {
    assertThat(read(time)).containsExactly(Instant.parse("2010-07-25T13:40:18Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uuuu-MM-dd'T'HH:mm:ss.SSSXXX",
        "EEE MMM dd HH:mm:ss.SSS xx uuuu",
        "M/d/uuuu h:mm:ss.SSS a xxx",
        "dd.MM.uu HH:mm:ss,SSS O",
        "d MMMM uuuu, H:m:s.SSS VV"
      })
  void readsBackWhatJavaWrites(String pattern) {
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneId.of("Asia/Kolkata"));
    List<Instant> times =
        new Random(2)
            .longs(500, 100_000_000_000L, 1_700_000_000_000L)
            .mapToObj(Instant::ofEpochMilli)
            .toList();

    assertThat(read(times.stream().map(format::format).toArray(String[]::new))).isEqualTo(times);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2010-02-30",
        "2010-07-25 25:00",
        "2010-07-25 13:61",
        "2010-07",
        "13:40",
        "12",
        "2010-07-25 14:00 AM",
        "2010-07-25 13:40+25:00",
        "1970-01-15T19:34:25Z"
      })
  void rejectsWhatIsNoMoment(String time) {
    assertThat(read("2010-07-25", time, "2010-07-26")).hasSize(2);
    assertThat(files.rejections()).singleElement().asString().startsWith("3: ").contains(time);
  }

  @Test
  void takesUtcWithANoteUnlessAZoneIsGiven() {
    assertThat(read("2010-07-25 13:40")).containsExactly(Instant.parse("2010-07-25T13:40:00Z"));
    assertThat(files.report().notes()).singleElement().asString().contains("UTC", "--zone");

    files.zone = ZoneId.of("Europe/Paris");
    assertThat(read("2010-07-25 13:40", "2010-01-25 13:40", "2010-01-25 13:40Z"))
        .map(Instant::toString)
        .containsExactly("2010-07-25T11:40:00Z", "2010-01-25T12:40:00Z", "2010-01-25T13:40:00Z");
    assertThat(files.report().notes()).isEmpty();
  }

  @Test
  void asksForTheZoneBehindASharedAbbreviation() {
    assertThatThrownBy(() -> read("2010-07-25 13:40 CST")).hasMessageContaining("--zone");
    files.zone = ZoneId.of("Asia/Shanghai");
    assertThat(read("2010-07-25 13:40 CST")).containsExactly(Instant.parse("2010-07-25T05:40:00Z"));
  }

  @Test
  void asksForTheOrderWhenNoDateShowsIt() {
    assertThatThrownBy(() -> read("01/01/2010", "03/04/2010"))
        .hasMessageContainingAll("'03/04/2010' on line 3", "--date-order");
    assertThatThrownBy(() -> read("10-07-25")).hasMessageContaining("--date-order");
    assertThatThrownBy(() -> read("25/07/2010", "07/25/2010")).hasMessageContaining("both ways");

    files.dateOrder = DateOrder.MDY;
    assertThat(read("03/04/2010")).containsExactly(Instant.parse("2010-03-04T00:00:00Z"));
  }

  @Test
  void theLastDateOfALongFileSettlesAllBeforeIt() {
    List<String> times = new ArrayList<>(Collections.nCopies(5_000, "03/04/2010"));
    times.add(4_000, "never");
    times.add("03/13/2010");

    assertThat(read(times.toArray(String[]::new)))
        .hasSize(5_001)
        .startsWith(Instant.parse("2010-03-04T00:00:00Z"))
        .endsWith(Instant.parse("2010-03-13T00:00:00Z"));
    assertThat(files.rejections()).containsExactly("4002: cannot read the time 'never'");
  }

  @Test
  void oneMistypedDateDoesNotTurnTheFileAround() {
    List<String> times = new ArrayList<>(List.of("13/01/2010", "03/04/2010"));
    times.addAll(Collections.nCopies(10, "03/13/2010"));

    assertThat(read(times.toArray(String[]::new)))
        .startsWith(Instant.parse("2010-03-04T00:00:00Z"));
    assertThat(files.rejections()).containsExactly("2: '13/01/2010' is no date as month-day-year");
  }

  @Test
  void anUnreadableTimeOfDayIsNotTakenForMidnight() {
    assertThatThrownBy(() -> files.checkIns("user,date,time,lat,lon\nu,2010-07-25,noon,1.5,2.5"))
        .hasMessageContaining("time of day 'noon'");
  }
}
