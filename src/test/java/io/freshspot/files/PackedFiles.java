package io.freshspot.files;

import static io.freshspot.files.SampleFiles.utf8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Writes archives and workbooks, the last from ECMA-376 and with no spreadsheet library. */
public final class PackedFiles {
  public static final String SHEET = "xl/worksheets/sheet1.xml";
  public static final String SHARED_STRINGS = "xl/sharedStrings.xml";

  private static final int MIB = 1 << 20;
  private static final String OFFICE = "application/vnd.openxmlformats-officedocument";

  private interface Writing {
    void to(OutputStream out) throws IOException;
  }

  private PackedFiles() {}

  private static byte[] bytes(Writing writing) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      writing.to(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  static byte[] compress(String codec, byte[] content) {
    return bytes(
        out -> {
          try (OutputStream packed =
              new CompressorStreamFactory().createCompressorOutputStream(codec, out)) {
            packed.write(content);
          }
        });
  }

  static byte[] zip(Map<String, byte[]> members) {
    return bytes(
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            for (var member : new TreeMap<>(members).entrySet()) {
              ZipEntry entry = new ZipEntry(member.getKey());
              entry.setTime(0);
              zip.putNextEntry(entry);
              zip.write(member.getValue());
            }
          }
        });
  }

  static byte[] tar(Map<String, byte[]> members) {
    return bytes(
        out -> {
          try (TarArchiveOutputStream tar = new TarArchiveOutputStream(out)) {
            for (var member : new TreeMap<>(members).entrySet()) {
              tar.putArchiveEntry(tarEntry(member.getKey(), member.getValue().length));
              tar.write(member.getValue());
              tar.closeArchiveEntry();
            }
          }
        });
  }

  private static TarArchiveEntry tarEntry(String name, long size) {
    TarArchiveEntry entry = new TarArchiveEntry(name);
    entry.setSize(size);
    entry.setModTime(0);
    return entry;
  }

  /** A tar.gz of one file that has so many MiB of the same line. */
  public static byte[] hugeTarGz(int mebibytes) {
    byte[] header = new byte[512];
    tarEntry("huge.csv", (long) mebibytes * MIB).writeEntryHeader(header);
    byte[] chunk = compress("gz", utf8("1,2\n".repeat(MIB / 4)));
    return bytes(
        out -> {
          out.write(compress("gz", header));
          for (int i = 0; i < mebibytes; i++) {
            out.write(chunk);
          }
          out.write(compress("gz", new byte[1024]));
        });
  }

  /** A zip in which one member has so many MiB of four characters, and states some size. */
  public static byte[] hugeZip(
      Map<String, byte[]> others, String name, String four, int mebibytes, long statedSize) {
    byte[] plain = utf8(four.repeat(MIB / 4));
    byte[] block = new byte[MIB];
    Deflater deflater = new Deflater(9, true);
    deflater.setInput(plain);
    int length = deflater.deflate(block, 0, MIB, Deflater.FULL_FLUSH);
    deflater.end();
    CRC32 sum = new CRC32();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (int i = 0; i < mebibytes; i++) {
      packed.write(block, 0, length);
      sum.update(plain);
    }
    packed.writeBytes(new byte[] {3, 0});
    ZipArchiveEntry huge = new ZipArchiveEntry(name);
    huge.setMethod(ZipEntry.DEFLATED);
    huge.setSize(statedSize);
    huge.setCompressedSize(packed.size());
    huge.setCrc(sum.getValue());
    return bytes(
        out -> {
          try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(out)) {
            zip.addRawArchiveEntry(huge, new ByteArrayInputStream(packed.toByteArray()));
            for (var member : others.entrySet()) {
              if (!member.getKey().equals(name)) {
                zip.putArchiveEntry(new ZipArchiveEntry(member.getKey()));
                zip.write(member.getValue());
                zip.closeArchiveEntry();
              }
            }
          }
        });
  }

  static byte[] workbook(List<List<?>> rows) {
    return zip(workbookParts(false, List.of(rows)));
  }

  /** The parts of a workbook, whose cells are texts, numbers, times and times of day. */
  public static Map<String, byte[]> workbookParts(boolean from1904, List<List<List<?>>> sheets) {
    Map<String, byte[]> parts = new LinkedHashMap<>();
    List<String> texts = new ArrayList<>();
    StringBuilder names = new StringBuilder();
    StringBuilder relations = new StringBuilder();
    for (int n = 1; n <= sheets.size(); n++) {
      names.append("<sheet name='Sheet%d' sheetId='%1$d' r:id='r%1$d'/>".formatted(n));
      relations.append("<Relationship Id='r%d' Target='worksheets/sheet%1$d.xml'/>".formatted(n));
      parts.put("xl/worksheets/sheet" + n + ".xml", sheet(sheets.get(n - 1), from1904, texts));
    }
    parts.put(
        "[Content_Types].xml",
        utf8(
            """
            <Types>
            <Override PartName='/xl/workbook.xml' ContentType='%s.spreadsheetml.sheet.main+xml'/>
            <Override PartName='/xl/styles.xml' ContentType='%1$s.spreadsheetml.styles+xml'/>
            <Override PartName='/%2$s' ContentType='%1$s.spreadsheetml.sharedStrings+xml'/>
            </Types>
            """
                .formatted(OFFICE, SHARED_STRINGS)));
    parts.put(
        "xl/workbook.xml",
        utf8(
            """
            <workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>
            <workbookPr date1904='%b'/><sheets>%s</sheets></workbook>
            """
                .formatted(from1904, names)));
    parts.put(
        "xl/_rels/workbook.xml.rels", utf8("<Relationships>" + relations + "</Relationships>"));
    parts.put(
        "xl/styles.xml",
        utf8(
            """
            <styleSheet><numFmts><numFmt numFmtId='164' formatCode='yyyy\\-mm\\-dd hh:mm'/>
            <numFmt numFmtId='165' formatCode='0.00 "days";[Red]0.00'/></numFmts>
            <cellXfs><xf numFmtId='165'/><xf numFmtId='164'/><xf numFmtId='21'/></cellXfs>
            </styleSheet>
            """));
    parts.put(
        SHARED_STRINGS,
        utf8("<sst><si><t>" + String.join("</t></si><si><t>", texts) + "</t></si></sst>"));
    return parts;
  }

  private static byte[] sheet(List<List<?>> rows, boolean from1904, List<String> texts) {
    LocalDateTime dayZero =
        from1904 ? LocalDateTime.of(1904, 1, 1, 0, 0) : LocalDateTime.of(1899, 12, 30, 0, 0);
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    for (int r = 0; r < rows.size(); r++) {
      xml.append("<row r='" + (r + 1) + "'>");
      for (Object cell : rows.get(r)) {
        if (cell instanceof LocalDateTime time) {
          xml.append("<c s='1'><v>" + Duration.between(dayZero, time).toSeconds() / 86_400.0);
        } else if (cell instanceof LocalTime clock) {
          xml.append("<c s='2'><v>" + clock.toSecondOfDay() / 86_400.0);
        } else if (cell instanceof Number) {
          xml.append("<c s='0'><v>" + cell);
        } else {
          xml.append("<c t='s'><v>" + texts.size());
          texts.add(cell.toString());
        }
        xml.append("</v></c>");
      }
      xml.append("</row>");
    }
    return utf8(xml + "</sheetData></worksheet>");
  }
}
