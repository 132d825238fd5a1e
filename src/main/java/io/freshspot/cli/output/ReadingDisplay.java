package io.freshspot.cli.output;

import io.freshspot.files.ReadListener;
import io.freshspot.files.Report;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows a progress bar for a file that takes a while, and then its notes and skipped rows. */
public final class ReadingDisplay implements ReadListener {
  private static final Duration QUIET_START = Duration.ofSeconds(1);
  private static final int LOG_EVERY_MILLIS = 5_000;
  private static final int LOG_WIDTH = 100;

  private final PrintWriter err;
  private final Consumer<Report> keeper;
  private long openedAt;
  private boolean open;
  private String logged = "";
  private @Nullable ProgressBar bar;

  public ReadingDisplay(PrintWriter err, Consumer<Report> keeper) {
    this.keeper = keeper;
    this.err = err;
  }

  @Override
  public void progress(String file, long bytes, long total) {
    if (!open) {
      open = true;
      openedAt = System.nanoTime();
    }
    if (bar != null) {
      bar.stepTo(bytes);
    } else if (System.nanoTime() - openedAt > QUIET_START.toNanos()) {
      bar = startBar(file, bytes, total);
    }
  }

  private ProgressBar startBar(String file, long bytes, long total) {
    ProgressBarBuilder builder =
        new ProgressBarBuilder()
            .setTaskName(TerminalText.safe(file.substring(file.lastIndexOf('/') + 1)))
            .setInitialMax(total)
            .startsFrom(bytes, QUIET_START)
            .setUnit(" MiB", 1 << 20)
            .setStyle(ProgressBarStyle.ASCII);
    if (!TerminalProbe.bothStreamsAreTerminals()) {
      // A log cannot redraw a line, so it gets a new one now and then.
      builder
          .setUpdateIntervalMillis(LOG_EVERY_MILLIS)
          .setConsumer(new DelegatingProgressBarConsumer(this::log, LOG_WIDTH));
    }
    return builder.build();
  }

  private synchronized void log(String line) {
    if (!line.equals(logged)) {
      logged = line;
      err.println(line);
    }
  }

  @Override
  public void closed() {
    open = false;
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }

  @Override
  public void finished(Report report) {
    keeper.accept(report);
    String file = TerminalText.safe(report.file()) + ": ";
    report.notes().forEach(note -> err.println(file + TerminalText.safe(note)));
    for (Report.Rejection row : report.rejections()) {
      err.println(file + "line " + row.line() + ": " + TerminalText.safe(row.reason()));
    }
    if (report.rejected() > 0) {
      err.println(file + "skipped " + report.rejected() + " of " + report.rows() + " rows");
    }
    err.flush();
  }
}
