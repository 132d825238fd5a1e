package io.freshspot.files.source;

import io.freshspot.files.Source;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** A zip archive or an xlsx workbook, whose members are held to their stated sizes and sums. */
final class ZipArchive implements Closeable {
  private final Source source;
  private final UnpackLimit limit;
  private final ZipFile zip;
  private final List<ZipArchiveEntry> entries;

  ZipArchive(Path file, Source source, UnpackLimit limit) {
    this.source = source;
    this.limit = limit;
    try {
      zip = ZipFile.builder().setPath(file).get();
    } catch (IOException e) {
      throw Sources.error(source, "this zip archive or workbook is cut short or damaged");
    }
    entries = Collections.list(zip.getEntries()).stream().filter(e -> !e.isDirectory()).toList();
  }

  boolean isWorkbook() {
    if (zip.getEntry("xl/workbook.bin") != null
        || (zip.getEntry("mimetype") != null && zip.getEntry("content.xml") != null)) {
      throw Sources.error(source, "this is an xlsb or OpenDocument file; " + Conversions.OFFICE);
    }
    return zip.getEntry("[Content_Types].xml") != null;
  }

  /** The bytes of the one file of data. */
  InputStream onlyMember(ReportBuilder reporting) throws IOException {
    ArchiveMembers members = new ArchiveMembers(source);
    List<ZipArchiveEntry> first = entries.stream().filter(e -> members.add(e.getName())).toList();
    members.requireOne("zip", reporting);
    long size = first.get(0).getSize();
    limit.check(size);
    return new MeteredBytes(open(first.get(0)), size, source);
  }

  /** Unpacks every part once, since the workbook's parser believes whatever it is given. */
  void checkWorkbook() throws IOException {
    long total = 0;
    long maxSharedBytes = Runtime.getRuntime().maxMemory() / 4;
    for (ZipArchiveEntry entry : entries) {
      limit.check(entry.getSize());
      total += entry.getSize();
      limit.check(total);
      if (lowerName(entry).contains("sharedstrings") && entry.getSize() > maxSharedBytes) {
        throw Sources.error(
            source,
            "the workbook's texts unpack past the limit of a quarter of the heap;"
                + " save it as CSV, or give Java more, as in JAVA_OPTS=-Xmx4g");
      }
    }
    for (ZipArchiveEntry entry : entries) {
      boolean xml = lowerName(entry).endsWith(".xml") || lowerName(entry).endsWith(".rels");
      try (InputStream part = xml ? withShortElements(open(entry)) : open(entry)) {
        part.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  private static String lowerName(ZipArchiveEntry entry) {
    return entry.getName().toLowerCase(Locale.ROOT);
  }

  private InputStream withShortElements(InputStream xml) {
    return new WatchedBytes(xml) {
      private int sinceTag;

      @Override
      void passed(byte[] buffer, int offset, int count) {
        for (int i = offset; i < offset + count; i++) {
          sinceTag = buffer[i] == '<' ? 0 : sinceTag + 1;
        }
        if (sinceTag > LineReader.MAX_CHARS) {
          throw Sources.error(source, "a cell of the workbook is " + LineReader.TOO_LONG);
        }
      }
    };
  }

  private InputStream open(ZipArchiveEntry entry) throws IOException {
    String name = MessageText.quote(entry.getName());
    if (!zip.canReadEntryData(entry)) {
      throw Sources.error(source, name + " has a password or a rare compression; unpack it first");
    }
    CRC32 sum = new CRC32();
    return new WatchedBytes(zip.getInputStream(entry)) {
      @Override
      void passed(byte[] buffer, int offset, int count) {
        sum.update(buffer, offset, count);
        if (total() > entry.getSize()) {
          throw Sources.error(source, name + " unpacks past the size that the archive states");
        }
      }

      @Override
      void ended() {
        if (sum.getValue() != entry.getCrc()) {
          throw Sources.error(source, name + " is damaged: its checksum is wrong");
        }
      }
    };
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
