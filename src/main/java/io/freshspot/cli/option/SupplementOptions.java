package io.freshspot.cli.option;

import io.freshspot.cli.config.UsageException;
import io.freshspot.files.CheckInSupplement;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for what a file of check-ins leaves out: its user, or its coordinates. */
public final class SupplementOptions {
  @Option(
      names = "--places",
      paramLabel = "FILE",
      description = "Coordinates by place, for check-ins that name only a place.")
  private @Nullable Path places;

  @Option(
      names = "--place-columns",
      split = ",",
      paramLabel = "ROLE=COLUMN",
      description = "The columns of --places, by name or position. Roles: place, lat, lon, point.")
  private Map<String, String> placeColumns = new LinkedHashMap<>();

  @Option(
      names = "--user",
      paramLabel = "ID",
      description = "The user of a check-in file that is about one person.")
  private @Nullable String user;

  @Nullable Path places() {
    return places;
  }

  boolean anyGiven() {
    return places != null || user != null || !placeColumns.isEmpty();
  }

  public CheckInSupplement supplement(FileOptions files) {
    if (places == null && !placeColumns.isEmpty()) {
      throw new UsageException("--place-columns needs --places FILE");
    }
    return new CheckInSupplement(
        user, places == null ? null : files.sourceWith(places, placeColumns));
  }
}
