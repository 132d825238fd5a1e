package io.freshspot.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that a test starts, with both its output streams in one file. Closing kills it. */
public final class ChildProcess implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private final Path log;
  private final Process process;

  public ChildProcess(List<String> command) throws IOException {
    log = Files.createTempFile("freshspot-child", ".log");
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** A JVM with the tests' class path. */
  public static ChildProcess java(List<String> options, Class<?> main, String... args)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(jdkTool("java"));
    command.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return new ChildProcess(command);
  }

  public static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  public Process process() {
    return process;
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  public String output() throws IOException {
    return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
  }

  /** Waits until the text has been printed, and fails at once if the process ends without it. */
  public void awaitOutput(String text) throws IOException {
    await().atMost(TIMEOUT).until(() -> !process.isAlive() || output().contains(text));
    assertThat(output()).contains(text);
  }

  /** Waits for exit status 0, and returns all that was printed. */
  public String awaitSuccess() throws IOException, InterruptedException {
    boolean ended = process.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    assertThat(ended).as("the process ends; it printed:%n%s", output()).isTrue();
    assertThat(process.exitValue()).as("exit status, after:%n%s", output()).isZero();
    return output();
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly().onExit().join();
    Files.deleteIfExists(log);
  }
}
