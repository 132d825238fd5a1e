package io.freshspot.cli.config;

import io.freshspot.internal.EditDistance;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** Tells our keys, Kafka's and Confluent's from the misspelt and the unknown. */
final class SettingKeys {
  private static final int MOST_TYPOS = 2;
  private static final Pattern CLIENT_PREFIX =
      Pattern.compile("^(admin|producer|((main|restore|global)\\.)?consumer)\\.");

  /** Families of keys that are Confluent's, or that Kafka leaves open. */
  private static final Pattern FAMILIES =
      Pattern.compile(
          "(schema\\.registry|basic\\.auth|bearer\\.auth|config\\.providers|client\\.tag|topic)\\..+"
              + "|auto\\.register\\.schemas|http\\.(connect|read)\\.timeout\\.ms"
              + "|use\\.latest\\.version|normalize\\.schemas|specific\\.avro\\.reader");

  private SettingKeys() {}

  /** A class of its own, so that Kafka's definitions are loaded only for a key that is not ours. */
  private static final class Kafka {
    static final Set<String> KEYS =
        Stream.of(
                AdminClientConfig.configNames(),
                ProducerConfig.configNames(),
                ConsumerConfig.configNames(),
                StreamsConfig.configDef().names())
            .flatMap(Set::stream)
            .collect(Collectors.toSet());
  }

  static boolean isOurs(String key) {
    return Arrays.stream(Setting.values()).anyMatch(setting -> setting.key.equals(key));
  }

  /** Refuses a near miss of one of our keys, and warns of a key that nobody is known to read. */
  static void check(String key, String where, Consumer<String> warn) {
    if (isOurs(key) || Kafka.KEYS.contains(CLIENT_PREFIX.matcher(key).replaceFirst(""))) {
      return;
    }
    for (Setting setting : Setting.values()) {
      if (key.equals("freshspot." + setting.key)
          || EditDistance.between(key, setting.key) <= MOST_TYPOS) {
        throw new UsageException(
            "%s: there is no setting '%s'; did you mean '%s'?".formatted(where, key, setting.key));
      }
    }
    if (!FAMILIES.matcher(key).matches()) {
      // What does not look like a key may be the stray half of a secret.
      String shown = key.matches("[a-z]+(\\.[a-z]+)+") ? "'" + key + "'" : "an entry";
      warn.accept(where + ": " + shown + " is no setting of Freshspot or Kafka");
    }
  }
}
