package io.freshspot.client;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Friendship;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/**
 * Puts events in time order within bounded memory: sorted runs go to temporary files, and are
 * merged as they are played. Everything is added before anything is played.
 */
public final class Timeline implements EventSink, Closeable {
  private static final long RUN_BYTES = 48 << 20;
  private static final int ENTRY_OVERHEAD_BYTES = 128;

  /** The service's own order of check-ins, so that it passes over none of them as outdated. */
  private static final Comparator<Entry> ORDER =
      Comparator.comparingLong(Entry::time)
          .thenComparingDouble(Entry::lat)
          .thenComparingDouble(Entry::lon);

  /** A friendship has NaN for its position. */
  private record Entry(long time, double lat, double lon, ByteBuffer record) {}

  private record Head(Entry entry, Iterator<Entry> rest) {}

  private final long runBytes;
  private final List<FileChannel> files = new ArrayList<>();
  private final PriorityQueue<Head> heads =
      new PriorityQueue<>(Comparator.comparing(Head::entry, ORDER));
  private List<Entry> run = new ArrayList<>();
  private long bytesInRun;
  private long size;

  public Timeline() {
    this(RUN_BYTES);
  }

  Timeline(long runBytes) {
    this.runBytes = runBytes;
  }

  @Override
  public void checkIn(CheckIn checkIn) {
    try {
      long time = checkIn.getTime().toEpochMilli();
      add(new Entry(time, checkIn.getLat(), checkIn.getLon(), checkIn.toByteBuffer()));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void friendship(Friendship friendship) {
    try {
      long time = friendship.getTime().toEpochMilli();
      add(new Entry(time, Double.NaN, Double.NaN, friendship.toByteBuffer()));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** How many events were added. */
  public long size() {
    return size;
  }

  /** Plays, in time order, the events up to and at a moment that are left, and counts them. */
  public long playUntil(Instant moment, EventSink sink) {
    if (!run.isEmpty()) {
      run.sort(ORDER);
      advance(run.iterator());
      run = List.of();
    }
    long played = 0;
    long limit = moment.toEpochMilli();
    while (!heads.isEmpty() && heads.element().entry.time <= limit) {
      Head head = heads.remove();
      advance(head.rest);
      play(head.entry, sink);
      played++;
    }
    return played;
  }

  private static void play(Entry entry, EventSink sink) {
    try {
      if (Double.isNaN(entry.lat)) {
        sink.friendship(Friendship.fromByteBuffer(entry.record));
      } else {
        sink.checkIn(CheckIn.fromByteBuffer(entry.record));
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void advance(Iterator<Entry> entries) {
    if (entries.hasNext()) {
      heads.add(new Head(entries.next(), entries));
    }
  }

  private void add(Entry entry) throws IOException {
    run.add(entry);
    size++;
    bytesInRun += ENTRY_OVERHEAD_BYTES + entry.record.remaining();
    if (bytesInRun >= runBytes) {
      spill();
    }
  }

  private void spill() throws IOException {
    // On Unix the file loses its name at once, so not even a killed process leaves it behind.
    FileChannel file =
        FileChannel.open(Files.createTempFile("freshspot-", ".run"), READ, WRITE, DELETE_ON_CLOSE);
    files.add(file);
    run.sort(ORDER);
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
    for (Entry entry : run) {
      out.writeLong(entry.time);
      out.writeDouble(entry.lat);
      out.writeDouble(entry.lon);
      byte[] record = new byte[entry.record.remaining()];
      entry.record.get(record);
      out.writeInt(record.length);
      out.write(record);
    }
    out.flush();
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
    advance(Stream.generate(() -> read(in)).limit(run.size()).iterator());
    run.clear();
    bytesInRun = 0;
  }

  private static Entry read(DataInputStream in) {
    try {
      return new Entry(
          in.readLong(),
          in.readDouble(),
          in.readDouble(),
          ByteBuffer.wrap(in.readNBytes(in.readInt())));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "cannot sort events in " + System.getProperty("java.io.tmpdir") + ": " + cause.getMessage(),
        cause);
  }

  @Override
  public void close() throws IOException {
    for (FileChannel file : files) {
      file.close();
    }
  }
}
