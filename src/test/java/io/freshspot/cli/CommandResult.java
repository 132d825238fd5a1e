package io.freshspot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** What a command line did when run in this process. */
record CommandResult(int status, String out, String err) {
  static CommandResult of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new CommandResult(status, out.toString(), err.toString());
  }

  CommandResult succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** The records that a successful command printed. */
  List<JsonNode> records() {
    return succeeded().out.lines().map(CommandResult::parse).toList();
  }

  JsonNode record() {
    assertThat(records()).hasSize(1);
    return records().get(0);
  }

  /** The one line with which a command was refused. */
  String refusal() {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).hasLineCount(1).startsWith("freshspot: ");
    return err;
  }

  static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
