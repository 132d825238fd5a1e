package io.freshspot.files;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.DateTimeException;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Rows of unquoted fields in a fixed order. */
final class PlainRows {
  private PlainRows() {}

  static Report read(Source source, String separator, int headers, Consumer<String[]> sink) {
    Tally tally = new Tally(source);
    try (InputStream raw =
            source.isStandardInput() ? System.in : Files.newInputStream(source.path());
        InputStream in = source.name().endsWith(".gz") ? new GZIPInputStream(raw) : raw;
        BufferedReader text =
            new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))) {
      long number = 0;
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        if (++number > headers && !line.isBlank()) {
          tally.countRow();
          try {
            sink.accept(line.split(separator, -1));
          } catch (NumberFormatException | DateTimeException | ArrayIndexOutOfBoundsException e) {
            tally.reject(number, "cannot read " + Messages.quote(line));
          }
        }
      }
    } catch (IOException e) {
      throw source.error(e);
    }
    return tally.finish();
  }

  static void csv(Source folder, String name, boolean required, Consumer<String[]> sink) {
    Source file = new Source(folder.path().resolve(name), folder.options(), folder.listener());
    if (required || Files.exists(file.path())) {
      read(file, ",", 1, sink);
    }
  }
}
