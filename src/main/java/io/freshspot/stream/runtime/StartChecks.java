package io.freshspot.stream.runtime;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterAdmin;
import io.freshspot.wire.ClusterException;
import io.freshspot.wire.Finding;
import io.freshspot.wire.Finding.Severity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The checks of {@code doctor}, as the service runs them before it creates or reads anything. */
public final class StartChecks {
  private static final Logger LOG = LoggerFactory.getLogger(StartChecks.class);

  private StartChecks() {}

  /**
   * Logs the warnings, and creates the missing topics, unless something blocks the start.
   *
   * @return what blocks it, with its remedy; run the checks again when that may have passed
   * @throws ClusterException with the first error and its remedy, if there is any
   */
  public static Optional<String> run(Cluster cluster) {
    try (ClusterAdmin admin = new ClusterAdmin(cluster)) {
      admin.limitCompactionLag();
      List<Finding> findings = admin.snapshot().check();
      List<Finding> errors =
          findings.stream().filter(finding -> finding.severity() == Severity.ERROR).toList();
      if (!errors.isEmpty()) {
        errors.stream().skip(1).forEach(error -> LOG.error("{}", error.line()));
        throw new ClusterException(errors.get(0).line());
      }
      if (!findings.isEmpty() && findings.get(0).severity() == Severity.BLOCKED) {
        return Optional.of(findings.get(0).line());
      }
      findings.stream()
          .collect(Collectors.groupingBy(Finding::problem, LinkedHashMap::new, Collectors.toList()))
          .values()
          .forEach(StartChecks::warn);
      admin.createMissingTopics();
      return Optional.empty();
    }
  }

  private static void warn(List<Finding> alike) {
    Finding first = alike.get(0);
    if (alike.size() == 1) {
      LOG.warn("{}", first.line());
    } else {
      String subjects =
          alike.stream().map(Finding::subject).distinct().collect(Collectors.joining(", "));
      LOG.warn("{}: {}. 'freshspot doctor' prints the remedies", subjects, first.problem());
    }
  }
}
