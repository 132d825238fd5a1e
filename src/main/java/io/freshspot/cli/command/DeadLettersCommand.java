package io.freshspot.cli.command;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.freshspot.cli.config.UsageException;
import io.freshspot.cli.option.ClusterOptions;
import io.freshspot.cli.option.Converters;
import io.freshspot.cli.output.Console;
import io.freshspot.cli.output.DeadLetterPrinter;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.client.DeadLetterBox;
import io.freshspot.client.DeadLetterBox.Outcome;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Reason;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.DeadLetter;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "dead-letters",
    description = "List or retry the records that the service could not use.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {DeadLettersCommand.ListAll.class, DeadLettersCommand.Retry.class})
public final class DeadLettersCommand {
  private DeadLettersCommand() {}

  /** The flags that choose letters. */
  static final class Choice {
    @Option(
        names = "--reason",
        paramLabel = "CODE",
        description = "Only letters with this code, such as UNKNOWN_SCHEMA.")
    private @Nullable Reason reason;

    @Option(
        names = "--topic",
        paramLabel = "NAME",
        description = "Only letters from this input topic, such as checkins.")
    private @Nullable String topic;

    @Option(
        names = "--since",
        paramLabel = "TIME",
        converter = Converters.Moment.class,
        description = "Only letters from this moment on.")
    private @Nullable Instant since;

    Predicate<DeadLetter> on(Cluster cluster) {
      Optional<String> origin = Optional.ofNullable(topic).map(name -> fullName(name, cluster));
      return letter ->
          (reason == null || reason.code().equals(letter.getReason()))
              && origin.map(letter.getTopic()::equals).orElse(true)
              && (since == null || !letter.getTime().isBefore(since));
    }

    private static String fullName(String name, Cluster cluster) {
      return Topic.INPUTS.stream()
          .filter(input -> name.equals(input.name()) || name.equals(cluster.name(input)))
          .map(cluster::name)
          .findFirst()
          .orElseThrow(
              () ->
                  new UsageException(
                      "--topic is '" + name + "', but must be one of " + Topic.INPUTS));
    }
  }

  @Command(
      name = "list",
      sortOptions = false,
      description = {
        "Print dead letters with their origin and reason.",
        "In JSON, bytes are in Base64; a value that is text is repeated as 'text'."
      })
  static final class ListAll implements Runnable {
    @Mixin private Choice choice = new Choice();
    @Mixin private ClusterOptions clusterOptions = new ClusterOptions();
    @Mixin private ResultOutput output = new ResultOutput();

    @Override
    public void run() {
      Cluster cluster = clusterOptions.connect();
      Predicate<DeadLetter> chosen = choice.on(cluster);
      Consumer<DeadLetter> printer = DeadLetterPrinter.to(output);
      new DeadLetterBox(cluster)
          .forEach(
              letter -> {
                if (chosen.test(letter)) {
                  printer.accept(letter);
                }
              });
    }
  }

  @Command(
      name = "retry",
      sortOptions = false,
      description = {
        "Send dead letters' original bytes to their topics again, each once, and print the counts.",
        "A letter that was cut to fit is never sent. One from 'regions' could undo newer settings,"
            + " so it is sent only with --topic regions. A record that is refused again makes a new"
            + " letter."
      })
  static final class Retry implements Runnable {
    @Mixin private Choice choice = new Choice();

    @Option(names = "--again", description = "Also send letters that were retried before.")
    private boolean again;

    @Mixin private ClusterOptions clusterOptions = new ClusterOptions();
    @Mixin private Console console = new Console();

    @Override
    public void run() {
      Cluster cluster = clusterOptions.connect();
      AtomicLong heldBack = new AtomicLong();
      Predicate<DeadLetter> harmless =
          letter -> {
            boolean risky =
                choice.topic == null && letter.getTopic().equals(cluster.name(Topic.REGIONS));
            heldBack.addAndGet(risky ? 1 : 0);
            return !risky;
          };
      Map<Outcome, Long> outcomes =
          new DeadLetterBox(cluster).retry(choice.on(cluster).and(harmless), again);
      ObjectNode counts =
          JsonNodeFactory.instance
              .objectNode()
              .put("retried", outcomes.getOrDefault(Outcome.RETRIED, 0L))
              .put("alreadyRetried", outcomes.getOrDefault(Outcome.ALREADY_RETRIED, 0L))
              .put("truncated", outcomes.getOrDefault(Outcome.TRUNCATED, 0L))
              .put("foreign", outcomes.getOrDefault(Outcome.FOREIGN, 0L))
              .put("heldBack", heldBack.get());
      console.print(counts.toString());
      if (heldBack.get() > 0) {
        console.say("Letters from 'regions' were held back; --topic regions sends them.");
      }
    }
  }
}
