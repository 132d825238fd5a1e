package io.freshspot.cli.command;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.cli.option.FileOptions;
import io.freshspot.cli.option.SupplementOptions;
import io.freshspot.cli.output.InspectionTable;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.files.CheckInSupplement;
import io.freshspot.files.Inspection;
import io.freshspot.files.Report;
import io.freshspot.files.Source;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Show how a file or folder is understood, without sending anything.")
@SuppressWarnings("NullAway.Init")
public final class InspectCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description = "Check-ins, friendships, places, a map or a city folder; - is standard input.")
  private Path file;

  @Mixin private SupplementOptions supplementOptions;
  @Mixin private FileOptions files;
  @Mixin private ResultOutput output;

  @Override
  public Integer call() throws JsonProcessingException {
    boolean friendships = files.choosesFriendshipColumns();
    CheckInSupplement supplement = supplementOptions.supplement(files);
    Source source = friendships ? files.friendshipSource(file) : files.source(file);
    Map<String, Object> facts = Inspection.of(source, friendships, supplement);
    List<Report> all = files.reports();
    // The places are read first, and are not among the file's own rows.
    List<Report> reports = all.subList(supplement.places() == null ? 0 : 1, all.size());
    Map<String, Object> line = new LinkedHashMap<>();
    line.put("kind", facts.get("kind"));
    line.put("rows", reports.stream().mapToLong(Report::rows).sum());
    line.put("rejected", reports.stream().mapToLong(Report::rejected).sum());
    line.putAll(facts);
    if (output.wantsTable()) {
      output.print(InspectionTable.lines(line, all, output.width()));
      return 0;
    }
    if (reports.size() == 1) {
      line.putAll(details(reports.get(0)));
    } else {
      Map<String, Object> byFile = new LinkedHashMap<>();
      reports.forEach(report -> byFile.put(report.file(), details(report)));
      line.put("files", byFile);
    }
    if (supplement.places() != null) {
      line.put("placesFile", details(all.get(0)));
    }
    output.printJson(new ObjectMapper().writeValueAsString(line));
    return 0;
  }

  private static Map<String, Object> details(Report report) {
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("rows", report.rows());
    details.put("rejected", report.rejected());
    details.putAll(report.format());
    if (!report.columns().isEmpty()) {
      details.put("columns", report.columns());
    }
    details.put("notes", report.notes());
    details.put("rejections", report.rejections());
    return details;
  }
}
