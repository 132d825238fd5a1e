package io.freshspot.files.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.freshspot.files.Source;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** An open file, unpacked and recognised by its first bytes. Its name plays no part. */
public final class OpenFile {
  public enum Syntax {
    PBF,
    XML,
    JSON,
    TEXT
  }

  /** Makes something of a file. */
  public interface Reading<T> {
    T read(OpenFile content) throws IOException;
  }

  private static final int HEAD_BYTES = 8192;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Pattern BZIP2 = Pattern.compile("BZh[1-9](1AY|\u0017rE)");
  private static final Pattern XML =
      Pattern.compile("\\s*<(\\?xml|!--|!DOCTYPE|osm|graphml|html|gpx|kml)");
  private static final Pattern JSON =
      Pattern.compile("(?:[\\s\u001e]|(?://|```|# ).*+)*+(\\{\\s*[\"}]|\\[\\s*[\\[{\"\\]\\d])");
  private static final Map<String, String> UNREADABLE =
      Map.of(
          "PK\u0003\u0004", "a zip archive or a workbook; unpack it, or save it as CSV",
          "\u00d0\u00cf\u0011\u00e0", "a workbook; save it as CSV",
          "\u00fd7zXZ", "packed with xz; unpack it first",
          "(\u00b5/\u00fd", "packed with zstd; unpack it first",
          "PAR1\u0015", "a Parquet file; export it as CSV",
          "\0\0'\n", "a shapefile; convert it to GeoJSON",
          "SQLite format 3", "a database or a GeoPackage; export it as CSV or GeoJSON");

  private final Source source;
  private final ReportBuilder reporting;
  private final InputStream bytes;
  private final Charset charset;
  private final String head;
  private final Syntax syntax;

  private OpenFile(Source source, ReportBuilder reporting, InputStream bytes) throws IOException {
    this.source = source;
    this.reporting = reporting;
    this.bytes = bytes;
    byte[] first = peek(bytes, HEAD_BYTES);
    String magic = new String(first, ISO_8859_1);
    if (magic.startsWith("\n\tOSMHeader", Integer.BYTES)) {
      charset = ISO_8859_1;
      head = "";
      syntax = Syntax.PBF;
      return;
    }
    UNREADABLE.forEach(
        (start, what) -> {
          if (magic.startsWith(start)) {
            throw Sources.error(source, "this is " + what);
          }
        });
    TextEncoding encoding = TextEncoding.of(magic, source);
    bytes.skipNBytes(encoding.markBytes());
    charset = encoding.charset();
    head = new String(first, encoding.markBytes(), first.length - encoding.markBytes(), charset);
    reporting.found("encoding", charset.name());
    syntax = syntaxOf(head, source);
  }

  /** Opens a file, has it read, and closes it. */
  public static <T> T read(Source source, Reading<T> reading) {
    if (Sources.isFolder(source)) {
      throw Sources.error(source, "this is a folder, not a file");
    }
    ReportBuilder reporting = new ReportBuilder(source);
    T result;
    try (InputStream file = new Metered(source);
        InputStream unpacked = unpack(file, reporting)) {
      result = reading.read(new OpenFile(source, reporting, unpacked));
    } catch (IOException e) {
      throw Sources.error(source, e);
    } finally {
      source.listener().closed();
    }
    source.listener().finished(reporting.report());
    return result;
  }

  private static InputStream unpack(InputStream file, ReportBuilder reporting) throws IOException {
    InputStream in = new BufferedInputStream(file, BUFFER_BYTES);
    String magic = new String(peek(in, 8), ISO_8859_1);
    if (magic.startsWith("\u001f\u008b")) {
      reporting.found("compression", "gzip");
      return new BufferedInputStream(
          GzipCompressorInputStream.builder()
              .setInputStream(in)
              .setDecompressConcatenated(true)
              .get(),
          BUFFER_BYTES);
    }
    if (BZIP2.matcher(magic).lookingAt()) {
      reporting.found("compression", "bzip2");
      return new BufferedInputStream(new BZip2CompressorInputStream(in, true), BUFFER_BYTES);
    }
    return in;
  }

  private static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] first = in.readNBytes(count);
    in.reset();
    return first;
  }

  private static Syntax syntaxOf(String head, Source source) {
    int controls = 0;
    for (int i = 0; i < head.length(); i++) {
      controls += head.charAt(i) < ' ' && !Character.isWhitespace(head.charAt(i)) ? 1 : 0;
    }
    if (controls > 4 + head.length() / 20) {
      throw Sources.error(source, "this is neither text nor an OSM PBF file");
    }
    if (XML.matcher(head).lookingAt()) {
      return Syntax.XML;
    }
    return JSON.matcher(head).lookingAt() ? Syntax.JSON : Syntax.TEXT;
  }

  public Source source() {
    return source;
  }

  public ReportBuilder reporting() {
    return reporting;
  }

  public Syntax syntax() {
    return syntax;
  }

  /** The start of the text, which is still there to be read. */
  public String head() {
    return head;
  }

  public InputStream bytes() {
    return bytes;
  }

  /** The text, with {@link TextEncoding#UNDECODABLE} for bytes that the encoding does not have. */
  public Reader text() {
    return new InputStreamReader(bytes, charset);
  }

  /** The file's own bytes, reported as they go by. */
  private static final class Metered extends FilterInputStream {
    private final Source source;
    private final long total;
    private long done;

    Metered(Source source) throws IOException {
      super(Sources.isStandardInput(source) ? System.in : Files.newInputStream(source.path()));
      this.source = source;
      boolean sized = !Sources.isStandardInput(source) && Files.isRegularFile(source.path());
      total = sized ? source.path().toFile().length() : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = in.read(buffer, offset, length);
      done += Math.max(0, count);
      source.listener().progress(Sources.name(source), done, total);
      return count;
    }

    /** Always 0, because asking a named pipe fails with "Illegal seek". */
    @Override
    public int available() {
      return 0;
    }

    @Override
    public void close() throws IOException {
      if (!Sources.isStandardInput(source)) {
        in.close();
      }
    }
  }
}
