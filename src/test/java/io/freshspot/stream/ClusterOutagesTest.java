package io.freshspot.stream;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class ClusterOutagesTest {
  @Test
  void aBrokersUnexpectedErrorDuringACommitIsAnOutage() {
    KafkaException answer = new KafkaException("Unhandled error in EndTxnResponse");
    assertThat(ClusterOutages.behind(new StreamsException("commit failed", answer)))
        .containsSame(answer);
  }

  @Test
  void aBugOrARefusedLoginIsNot() {
    assertThat(ClusterOutages.behind(new StreamsException(new IllegalStateException()))).isEmpty();
    assertThat(ClusterOutages.behind(new StreamsException("a topic is missing"))).isEmpty();
    assertThat(ClusterOutages.behind(new KafkaException(new SaslAuthenticationException("no"))))
        .isEmpty();
  }
}
