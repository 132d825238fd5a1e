package io.freshspot.files;

import static io.freshspot.files.SampleFiles.gzip;
import static io.freshspot.files.SampleFiles.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Archives, workbooks and other files that cannot be used say why. */
class PackedFileTest {
  private static final byte[] PAIRS = utf8("1,2\n1,3\n");
  private static final List<List<?>> SHEET =
      List.of(List.of("user", "friend"), List.of("ann", "bob"));

  private SampleFiles files;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    files = new SampleFiles(folder);
  }

  private List<FriendshipRow> read(byte[] file) {
    List<FriendshipRow> rows = new ArrayList<>();
    FriendshipFile.read(files.file(file), rows::add);
    return rows;
  }

  private AbstractThrowableAssert<?, ?> refusalOf(byte[] file) {
    return assertThatThrownBy(() -> read(file)).isInstanceOf(BadInputException.class);
  }

  @Test
  void anArchiveMustHoldOneTable() {
    Map<String, byte[]> two = Map.of("a.csv", PAIRS, "b.csv", PAIRS);
    refusalOf(PackedFiles.zip(two)).hasMessageContaining("several files ('a.csv', 'b.csv')");
    refusalOf(PackedFiles.tar(two)).hasMessageContaining("several files ('a.csv', 'b.csv')");
    refusalOf(PackedFiles.zip(Map.of("README", PAIRS))).hasMessageContaining("no file of data");

    assertThat(read(PackedFiles.zip(Map.of("a.csv", PAIRS, "readme.html", PAIRS)))).hasSize(2);
    assertThat(files.report().notes()).containsExactly("not read from the archive: 'readme.html'");
  }

  @Test
  void namesTheSheetsThatItDoesNotRead() {
    List<List<?>> checkIns = List.of(List.of("user", "time", "lat", "lon"), List.of(1, 2, 3, 4));
    assertThat(read(PackedFiles.zip(PackedFiles.workbookParts(false, List.of(checkIns, SHEET)))))
        .hasSize(1);
    assertThat(files.report().notes())
        .containsExactly("the sheet 'Sheet2' is read, and not 'Sheet1'");
  }

  @Test
  void aWrongChecksumIsFound() {
    byte[] zip = PackedFiles.zip(Map.of("a.csv", PAIRS));
    zip[new String(zip, ISO_8859_1).indexOf("PK\1\2") + 16]++;
    refusalOf(zip).hasMessageContaining("checksum");
  }

  @Test
  void refusesWhatUnpacksPastTheLimit() {
    long size = 300L << 20;
    Map<String, byte[]> parts = PackedFiles.workbookParts(false, List.of(SHEET));
    for (byte[] file :
        List.of(
            PackedFiles.hugeZip(Map.of(), "a.csv", "1,2\n", 300, size),
            PackedFiles.hugeZip(parts, PackedFiles.SHEET, "<c/>", 300, size),
            PackedFiles.hugeTarGz(300))) {
      refusalOf(file).hasMessageContaining("unpacks past the limit of 256 MiB and 100 times");
    }
    refusalOf(PackedFiles.hugeZip(Map.of(), "a.csv", "1,2\n", 300, 1000))
        .hasMessageContaining("past the size that the archive states");
    refusalOf(PackedFiles.hugeZip(parts, PackedFiles.SHEET, "text", 2, 2 << 20))
        .hasMessageContaining("a cell of the workbook is longer");
    refusalOf(gzip(gzip(gzip(gzip(gzip(PAIRS)))))).hasMessageContaining("4 layers");
  }

  @Test
  void namesTheWayToConvertWhatItCannotRead() {
    refusalOf(new byte[] {0, 0, 0x27, 0x0a, 0, 0}).hasMessageContaining("ogr2ogr");
    refusalOf(utf8("SQLite format 3\0")).hasMessageContaining("ogr2ogr");
    refusalOf(PackedFiles.zip(Map.of("a.dbf", PAIRS, "a.shp", PAIRS)))
        .hasMessageContaining("ogr2ogr");
    refusalOf(PackedFiles.zip(Map.of("mimetype", PAIRS, "content.xml", PAIRS)))
        .hasMessageContaining("soffice");
    refusalOf(
            ParquetFiles.write(
                "required int32 a;",
                CompressionCodecName.BROTLI,
                List.of(1),
                (n, row) -> row.add("a", n)))
        .hasMessageContaining("BROTLI");
  }

  @Test
  void noXmlFormatExpandsAnEntity() {
    String outside = "SYSTEM '" + files.write("outside", utf8("cy")).toUri() + "'";
    for (String value : List.of("'cy'", outside)) {
      String doctype = "<!DOCTYPE a [<!ENTITY e " + value + ">]>";
      String edge = "<graph><edges><edge source='a' target='&e;'/></edges></graph>";
      refusalOf(utf8(doctype + "<gexf>" + edge + "</gexf>")).hasMessageContaining("not valid XML");
      refusalOf(utf8(doctype + "<graphml><data>&e;</data></graphml>"))
          .hasMessageContaining("not valid XML");

      Map<String, byte[]> parts = PackedFiles.workbookParts(false, List.of(SHEET));
      String texts = new String(parts.get(PackedFiles.SHARED_STRINGS), UTF_8);
      parts.put(PackedFiles.SHARED_STRINGS, utf8(doctype + texts.replace("bob", "&e;")));
      refusalOf(PackedFiles.zip(parts)).hasMessageContaining("workbook is damaged");
    }
  }
}
