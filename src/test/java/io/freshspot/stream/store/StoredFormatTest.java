package io.freshspot.stream.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoredFormatTest {
  @ParameterizedTest
  @EnumSource(StoredFormat.class)
  void aReaderSeesEveryVersionUpToTheNewest(StoredFormat format) {
    for (int version = 1; version <= format.newestVersion(); version++) {
      BinaryReader in = BinaryReader.value(format, new byte[] {(byte) version, 42});
      assertThat(in.version()).isEqualTo(version);
      assertThat(in.tag()).isEqualTo(42);
    }
  }

  @ParameterizedTest
  @EnumSource(StoredFormat.class)
  void aLaterVersionIsRefusedByName(StoredFormat format) {
    int later = format.newestVersion() + 1;
    assertThatIllegalStateException()
        .isThrownBy(() -> BinaryReader.value(format, new byte[] {(byte) later}))
        .withMessageContaining(format + " has format version " + later);
  }
}
