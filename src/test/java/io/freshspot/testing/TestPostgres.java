package io.freshspot.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** A cluster of Debian's PostgreSQL on loopback, in a temporary folder of its own. */
public final class TestPostgres implements AutoCloseable {
  public static final String HOST = "127.0.0.1";

  private static final String USER = "postgres";

  /** PostgreSQL refuses to run as root. */
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private final Path programs;
  private final Path dir = Files.createTempDirectory("freshspot-postgres");
  private final String data = dir.resolve("data").toString();
  private final String password = UUID.randomUUID().toString();
  private final int port = FreePorts.free();

  public TestPostgres() throws IOException, InterruptedException {
    try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
      programs =
          versions
              .map(version -> version.resolve("bin"))
              .filter(bin -> Files.exists(bin.resolve("initdb")))
              .max(Comparator.naturalOrder())
              .orElseThrow();
    }
    Path passwordFile = Files.writeString(dir.resolve("password"), password);
    if (ROOT) {
      for (Path path : List.of(dir, passwordFile)) {
        Files.setOwner(
            path, dir.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(USER));
      }
    }
    asOwner(
        "initdb",
        "--username=" + USER,
        "--pwfile=" + passwordFile,
        "--auth=scram-sha-256",
        "--encoding=UTF8",
        "--no-locale",
        "--no-sync");
    asOwner(
        "pg_ctl",
        "start",
        "--log=" + dir.resolve("log"),
        "--options=-h %s -p %s -k '' -c wal_level=logical -c fsync=off".formatted(HOST, port));
  }

  public int port() {
    return port;
  }

  /** Runs statements in the database {@code postgres}, as one transaction. */
  public void run(String sql) throws IOException, InterruptedException {
    String url = "postgresql://%s:%s@%s:%s/postgres".formatted(USER, password, HOST, port);
    succeed(List.of(programs.resolve("psql").toString(), "--no-psqlrc", "--command=" + sql, url));
  }

  private void asOwner(String program, String... args) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("env", "--chdir=" + dir));
    if (ROOT) {
      command.addAll(List.of("setpriv", "--reuid=" + USER, "--regid=" + USER, "--init-groups"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "--pgdata=" + data));
    command.addAll(List.of(args));
    succeed(command);
  }

  private static void succeed(List<String> command) throws IOException, InterruptedException {
    try (ChildProcess child = new ChildProcess(command)) {
      child.awaitSuccess();
    }
  }

  @Override
  public void close() throws IOException {
    try {
      asOwner("pg_ctl", "stop", "--mode=immediate");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Utils.delete(dir.toFile());
  }
}
