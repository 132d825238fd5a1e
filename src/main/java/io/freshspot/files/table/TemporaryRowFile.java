package io.freshspot.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows put aside in a private temporary file, because a pipe cannot be read twice. */
public final class TemporaryRowFile implements Closeable {
  private final FileChannel file;
  private final DataOutputStream out;
  private final DataInputStream in;
  private long waiting;

  public TemporaryRowFile() throws IOException {
    file = FileChannel.open(Files.createTempFile("freshspot", null), READ, WRITE, DELETE_ON_CLOSE);
    out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
    in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(file)));
  }

  public void add(Row row) throws IOException {
    out.writeLong(row.line());
    write(row.problem() == null ? "" : row.problem());
    out.writeInt(row.cells().size());
    for (String cell : row.cells()) {
      write(cell);
    }
    waiting++;
  }

  /** Ends the adding. */
  public void rewind() throws IOException {
    out.flush();
    file.position(0);
  }

  public @Nullable Row next() throws IOException {
    if (waiting == 0) {
      return null;
    }
    waiting--;
    long line = in.readLong();
    String problem = read();
    List<String> cells = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      cells.add(read());
    }
    return problem.isEmpty() ? Row.of(line, cells) : Row.broken(line, problem);
  }

  private void write(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private String read() throws IOException {
    return new String(in.readNBytes(in.readInt()), UTF_8);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
