package io.freshspot.files.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.freshspot.files.Source;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** What is inside a file's layers of compression and archive, and all that was opened to get it. */
final class UnpackedFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int TAR_HEADER_BYTES = 512;
  private static final int MAX_LAYERS = 4;
  private static final int MAX_XZ_KIB = 128 << 10;
  private static final Pattern BZIP2 = Pattern.compile("BZh[1-9](1AY|\u0017rE)");

  private final Source source;
  private final ReportBuilder reporting;
  private final UnpackLimit limit;
  private final Deque<Closeable> opened = new ArrayDeque<>();
  private InputStream bytes;

  /** A file that holds exactly those bytes, if there is one. */
  private @Nullable Path path;

  private boolean workbook;

  UnpackedFile(Source source, ReportBuilder reporting) throws IOException {
    this.source = source;
    this.reporting = reporting;
    MeteredBytes file = MeteredBytes.of(source);
    opened.push(file);
    limit = new UnpackLimit(source, file::knownSize);
    bytes = new BufferedInputStream(file, BUFFER_BYTES);
    path = file.isRegularFile() ? source.path() : null;
  }

  void unpack() throws IOException {
    for (int layer = 1; unpackLayer(layer); layer++) {
      if (layer > MAX_LAYERS) {
        throw Sources.error(source, "is packed past the limit of " + MAX_LAYERS + " layers");
      }
    }
  }

  private boolean unpackLayer(int layer) throws IOException {
    byte[] first = peek(TAR_HEADER_BYTES);
    String magic = new String(first, ISO_8859_1);
    if (TarArchiveInputStream.matches(first, first.length)) {
      takeFromTar();
    } else if (magic.startsWith("PK\u0003\u0004") || magic.startsWith("PK\u0005\u0006")) {
      takeFromZip();
    } else {
      InputStream plain = decompress(magic);
      if (plain == null) {
        return false;
      }
      // A stream that is only compressed takes neither memory nor disk, however long it is.
      continueWith(layer == 1 ? plain : limit.guard(plain), null);
    }
    return !workbook;
  }

  private @Nullable InputStream decompress(String magic) throws IOException {
    if (magic.startsWith("\u001f\u008b")) {
      reporting.found("compression", "gzip");
      return GzipCompressorInputStream.builder()
          .setInputStream(bytes)
          .setDecompressConcatenated(true)
          .get();
    } else if (BZIP2.matcher(magic).lookingAt()) {
      reporting.found("compression", "bzip2");
      return new BZip2CompressorInputStream(bytes, true);
    } else if (magic.startsWith("\u00fd7zXZ")) {
      reporting.found("compression", "xz");
      return XZCompressorInputStream.builder()
          .setInputStream(bytes)
          .setDecompressConcatenated(true)
          .setMemoryLimitKiB(MAX_XZ_KIB)
          .get();
    } else if (magic.startsWith("(\u00b5/\u00fd")) {
      reporting.found("compression", "zstd");
      return new ZstdCompressorInputStream(bytes);
    }
    return null;
  }

  private void takeFromZip() throws IOException {
    ZipArchive zip = new ZipArchive(path(), source, limit);
    opened.push(zip);
    workbook = zip.isWorkbook();
    if (workbook) {
      zip.checkWorkbook();
    } else {
      continueWith(zip.onlyMember(reporting), null);
    }
  }

  /** A tar has no index, so its file waits on disk until it is known to be the only one. */
  private void takeFromTar() throws IOException {
    InputStream whole = limit.guard(bytes);
    TarArchiveInputStream tar = new TarArchiveInputStream(whole);
    ArchiveMembers members = new ArchiveMembers(source);
    Path member = temporaryFile();
    for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
      if (Files.isRegularFile(source.path())) {
        limit.check(entry.getRealSize());
      }
      if (entry.isFile() && !entry.isSymbolicLink() && members.add(entry.getName())) {
        copy(tar, member);
      }
    }
    // The checksum of a gzip comes after the end of the tar in it.
    whole.transferTo(OutputStream.nullOutputStream());
    members.requireOne("tar", reporting);
    source.listener().closed();
    continueWith(
        new MeteredBytes(Files.newInputStream(member), Files.size(member), source), member);
  }

  private void continueWith(InputStream inner, @Nullable Path file) {
    opened.push(inner);
    bytes = new BufferedInputStream(inner, BUFFER_BYTES);
    path = file;
  }

  boolean isWorkbook() {
    return workbook;
  }

  InputStream bytes() {
    return bytes;
  }

  byte[] peek(int count) throws IOException {
    bytes.mark(count);
    byte[] first = bytes.readNBytes(count);
    bytes.reset();
    return first;
  }

  Path path() throws IOException {
    if (path == null) {
      path = temporaryFile();
      copy(bytes, path);
    }
    return path;
  }

  private Path temporaryFile() throws IOException {
    Path file = Files.createTempFile("freshspot", null);
    file.toFile().deleteOnExit();
    opened.push(() -> Files.deleteIfExists(file));
    return file;
  }

  private void copy(InputStream from, Path to) throws IOException {
    try (OutputStream out = Files.newOutputStream(to)) {
      limit.guard(from).transferTo(out);
    }
  }

  void closeLater(Closeable resource) {
    opened.push(resource);
  }

  @Override
  public void close() throws IOException {
    Closeable last = opened.poll();
    if (last != null) {
      try {
        last.close();
      } finally {
        close();
      }
    }
  }
}
