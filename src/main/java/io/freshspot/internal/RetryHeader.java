package io.freshspot.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The header by which a retried dead letter keeps the moment at which it was first sent. */
public final class RetryHeader {
  /** Its value is epoch milliseconds as text. */
  public static final String NAME = "freshspot.first-sent";

  private RetryHeader() {}

  public static byte[] value(long firstSent) {
    return Long.toString(firstSent).getBytes(UTF_8);
  }

  /** The moment, unless the value is none. */
  public static OptionalLong read(byte @Nullable [] value) {
    String text = value == null ? "" : new String(value, UTF_8);
    return text.matches("[0-9]{1,18}")
        ? OptionalLong.of(Long.parseLong(text))
        : OptionalLong.empty();
  }
}
