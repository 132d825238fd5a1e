package io.freshspot.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WalkTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --   | 450 m
          AA-  | 450 m along A
          A--  | 450 m along A and unnamed ways
          ABCA | 450 m along A, B and C
          ABCD | 450 m along A, B and 2 more
          """)
  void namesTheStreetsInTheOrderOfWalking(String roads, String words) {
    assertThat(
            WalkText.of(
                449.6, roads.chars().mapToObj(c -> c == '-' ? null : Character.toString(c))))
        .isEqualTo(words);
  }
}
