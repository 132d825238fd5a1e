package io.freshspot.files.source;

import io.freshspot.files.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the one file of data in an archive from what is packed along with it. */
final class ArchiveMembers {
  private static final int NAMES_SHOWN = 5;
  private static final Pattern SYSTEM_FILE =
      Pattern.compile("(?is)(.*/)?(__MACOSX/.*|\\.[^/]*|Thumbs\\.db|_SUCCESS)");

  /** KONECT describes a graph in meta.NAME, and its nodes in ent.NAME. */
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?i)(.*[._ -])?(readme|licen[cs]e|copying|citation)([._ -].*)?"
              + "|(meta|ent)\\..*|.*\\.(md|pdf|html?|png|jpe?g)");

  private final Source source;
  private final List<String> data = new ArrayList<>();
  private final List<String> documents = new ArrayList<>();

  ArchiveMembers(Source source) {
    this.source = source;
  }

  /** Looks at a member's name, and tells whether it is the first file of data. */
  boolean add(String name) {
    String file = name.substring(name.lastIndexOf('/') + 1);
    if (SYSTEM_FILE.matcher(name).matches()) {
      return false;
    } else if (file.regionMatches(true, file.length() - 4, ".shp", 0, 4)) {
      throw Sources.error(source, "this holds a shapefile; unpack it, and " + Conversions.OGR);
    }
    boolean document = DOCUMENT.matcher(file).matches();
    List<String> names = document ? documents : data;
    if (names.size() <= NAMES_SHOWN) {
      names.add(name);
    }
    return !document && data.size() == 1;
  }

  /** Reports the one file of data, once all names have been added. */
  void requireOne(String format, ReportBuilder reporting) {
    if (data.isEmpty()) {
      throw Sources.error(source, "this " + format + " archive holds no file of data");
    } else if (data.size() > 1) {
      throw Sources.error(
          source,
          "this "
              + format
              + " archive holds several files ("
              + MessageText.quoteSome(data, NAMES_SHOWN)
              + "); unpack it and name one");
    }
    reporting.found("archive", format);
    reporting.found("member", MessageText.oneLine(data.get(0)));
    if (!documents.isEmpty()) {
      reporting.note("not read from the archive: " + MessageText.quoteSome(documents, NAMES_SHOWN));
    }
  }
}
