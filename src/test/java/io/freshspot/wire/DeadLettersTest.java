package io.freshspot.wire;

import static io.freshspot.wire.SampleRecords.noHeaders;
import static io.freshspot.wire.SampleRecords.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.freshspot.wire.avro.DeadLetter;
import io.freshspot.wire.registry.SchemaId;
import java.io.IOException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.junit.jupiter.api.Test;

class DeadLettersTest {
  @Test
  void givesTheOriginalBackWithItsHeaders() throws IOException {
    Headers headers = noHeaders().add(SchemaId.HEADER, new byte[] {1, 2}).add("empty", null);
    DeadLetter stored =
        DeadLetter.fromByteBuffer(
            letter(utf8("key"), utf8("value"), headers, "why").toByteBuffer());

    ProducerRecord<byte[], byte[]> original = DeadLetters.original(stored);

    assertThat(original.topic()).isEqualTo("freshspot.checkins");
    assertThat(original.key()).isEqualTo(utf8("key"));
    assertThat(original.value()).isEqualTo(utf8("value"));
    assertThat(original.headers()).containsExactlyElementsOf(headers);
    assertThat(stored.getReason()).isEqualTo("MALFORMED");
  }

  @Test
  void keepsNullApartFromEmpty() {
    assertThat(DeadLetters.original(letter(null, null, noHeaders(), "")).value()).isNull();
    assertThat(DeadLetters.original(letter(null, new byte[0], noHeaders(), "")).value()).isEmpty();
  }

  @Test
  void fitsWhateverIsLarge() throws IOException {
    byte[] huge = new byte[2_000_000];
    Headers many = noHeaders().add("huge", huge);
    for (int i = 0; i < 100_000; i++) {
      many.add("東", null);
    }

    DeadLetter letter = letter(huge, huge, many, "😀".repeat(1_000_000));

    assertThat(letter.toByteBuffer().remaining()).isBetween(900_000, 950_000);
    assertThatIllegalArgumentException().isThrownBy(() -> DeadLetters.original(letter));
    assertThat(letter(huge, null, noHeaders(), "").getTruncated()).isTrue();
    assertThat(letter(null, huge, noHeaders(), "").getTruncated()).isTrue();
    assertThat(letter(null, null, many, "").getTruncated()).isTrue();
  }

  @Test
  void aMessageIsOneLineWithoutTerminalCodes() {
    assertThat(letter(null, null, noHeaders(), "a\nb\033[2Jc").getMessage()).isEqualTo("a b [2Jc");
  }

  private static DeadLetter letter(byte[] key, byte[] value, Headers headers, String message) {
    return DeadLetters.of(
        new DeadLetters.Origin("freshspot.checkins", 1, 2),
        key,
        value,
        headers,
        new UnusableRecordException(Reason.MALFORMED, message),
        SampleRecords.NOW);
  }
}
