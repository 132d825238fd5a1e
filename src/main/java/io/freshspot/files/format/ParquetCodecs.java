package io.freshspot.files.format;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.freshspot.files.Source;
import io.freshspot.files.source.Sources;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks Parquet's pages. Its own codecs need Hadoop for gzip, and believe any stated size. */
final class ParquetCodecs implements CompressionCodecFactory {
  private interface Unpacking {
    /** Gives the number of bytes written. */
    int unpack(byte[] packed, byte[] plain) throws IOException;
  }

  private final Source source;

  ParquetCodecs(Source source) {
    this.source = source;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new PageUnpacker(
        switch (codec) {
          case UNCOMPRESSED -> (packed, plain) -> fill(plain, new ByteArrayInputStream(packed));
          case GZIP ->
              (packed, plain) -> fill(plain, new GZIPInputStream(new ByteArrayInputStream(packed)));
          case ZSTD ->
              (packed, plain) ->
                  fill(plain, new ZstdCompressorInputStream(new ByteArrayInputStream(packed)));
          case SNAPPY -> with(new SnappyDecompressor());
          case LZ4_RAW -> with(new Lz4Decompressor());
          default ->
              throw Sources.error(
                  source,
                  "this Parquet file is packed with " + codec + "; save it with snappy or zstd");
        });
  }

  private static int fill(byte[] plain, InputStream from) throws IOException {
    try (from) {
      return from.readNBytes(plain, 0, plain.length);
    }
  }

  private static Unpacking with(Decompressor codec) {
    return (packed, plain) -> codec.decompress(packed, 0, packed.length, plain, 0, plain.length);
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet is only read");
  }

  @Override
  public void release() {}

  private final class PageUnpacker implements BytesInputDecompressor {
    private final Unpacking codec;

    PageUnpacker(Unpacking codec) {
      this.codec = codec;
    }

    @Override
    public BytesInput decompress(BytesInput page, int size) throws IOException {
      return BytesInput.from(unpack(page, size));
    }

    @Override
    public void decompress(ByteBuffer page, int packedSize, ByteBuffer output, int size)
        throws IOException {
      output.put(unpack(BytesInput.from(page.slice(page.position(), packedSize)), size));
    }

    private byte[] unpack(BytesInput page, int size) throws IOException {
      if (size > Runtime.getRuntime().maxMemory() / 4) {
        throw Sources.error(
            source,
            "a page unpacks past the limit of a quarter of the heap;"
                + " give Java more, as in JAVA_OPTS=-Xmx4g");
      }
      byte[] plain = new byte[size];
      if (size > 0 && codec.unpack(page.toInputStream().readAllBytes(), plain) != size) {
        throw new IOException("a page is shorter than it says");
      }
      return plain;
    }

    @Override
    public void release() {}
  }
}
