package io.freshspot.wire;

import static io.freshspot.wire.SampleRecords.json;
import static io.freshspot.wire.SampleRecords.noHeaders;
import static io.freshspot.wire.SampleRecords.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.testing.ChildProcess;
import io.freshspot.testing.TestCluster;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.tools.consumer.ConsoleConsumer;
import org.junit.jupiter.api.Test;

class JsonFormatterIT {
  @Test
  void kafkasConsoleConsumerShowsRecordsRemovalsAndJunk() throws Exception {
    Cluster cluster = TestCluster.shared().newCluster();
    cluster.createMissingTopics();
    String topic = cluster.name(Topic.HOTSPOTS);
    byte[] selection = cluster.codec(Topic.HOTSPOTS).encode(SampleRecords.selection(), noHeaders());
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(cluster.producerConfig())) {
      for (byte[] value : new byte[][] {selection, null, utf8("junk")}) {
        assertThat(producer.send(new ProducerRecord<>(topic, utf8("sf"), value)))
            .succeedsWithin(Duration.ofMinutes(1));
      }
    }

    String arguments =
        "--bootstrap-server %s --topic %s --from-beginning --max-messages 3 --formatter %s"
                .formatted(cluster.bootstrap(), topic, JsonFormatter.class.getName())
            + " --formatter-property schema.registry.url="
            + TestCluster.shared().registryUrl();
    try (ChildProcess console =
        ChildProcess.java(List.of(), ConsoleConsumer.class, arguments.split(" "))) {
      assertThat(console.awaitSuccess().lines())
          .containsSubsequence(
              json(
                  "{'region':'sf','sequence':3,'time':'2024-05-06T07:08:09.123Z','users':9,"
                      + "'baseline':4.0,'welfare':5.5,'upperBound':6.0,'hotspots':[{'user':'ü',"
                      + "'gain':1.5,'path':[{'node':'7','lat':1.0,'lon':2.0,'street':null,"
                      + "'shape':[]}],'chance':0.5,'ask':'a1','walked':[{'node':'6','lat':1.0,"
                      + "'lon':2.001,'street':null,'shape':[]}],'meters':0.0}],'added':['ü'],"
                      + "'removed':[]}"),
              json("{'key':'sf','value':null}"))
          .anyMatch(line -> line.startsWith(json("{'offset':2,'reason':'MALFORMED'")));
    }
  }
}
