package io.freshspot.files;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.xerial.snappy.Snappy;

/** Writes Parquet in small row groups, packed by other codecs than those that read it. */
final class ParquetFiles {
  private ParquetFiles() {}

  static <T> byte[] write(
      String fields, CompressionCodecName codec, List<T> rows, BiConsumer<T, Group> filler) {
    MessageType schema = MessageTypeParser.parseMessageType("message m {" + fields + "}");
    try {
      Path file = Files.createTempFile("freshspot-test", null);
      try (ParquetWriter<Group> writer =
          ExampleParquetWriter.builder(new LocalOutputFile(file))
              .withConf(new PlainParquetConfiguration())
              .withType(schema)
              .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
              .withCodecFactory(new Packer(codec))
              .withCompressionCodec(codec)
              .withRowGroupRowCountLimit(100)
              .build()) {
        for (T row : rows) {
          Group group = new SimpleGroup(schema);
          filler.accept(row, group);
          writer.write(group);
        }
      }
      byte[] bytes = Files.readAllBytes(file);
      Files.delete(file);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Packer(CompressionCodecName codec)
      implements CompressionCodecFactory, CompressionCodecFactory.BytesInputCompressor {
    @Override
    public BytesInput compress(BytesInput page) throws IOException {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      page.writeAllTo(out);
      byte[] plain = out.toByteArray();
      return BytesInput.from(
          switch (codec) {
            case GZIP -> PackedFiles.compress("gz", plain);
            case ZSTD -> PackedFiles.compress("zstd", plain);
            case LZ4_RAW -> PackedFiles.compress("lz4-block", plain);
            case SNAPPY -> Snappy.compress(plain);
            default -> plain;
          });
    }

    @Override
    public CompressionCodecName getCodecName() {
      return codec;
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName name) {
      return this;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName name) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void release() {}
  }
}
