package io.freshspot.files.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;

/** JSON as files have it: with comments, trailing commas and NaN, but of bounded depth. */
public final class LenientJson {
  static final int MAX_DEPTH = 64;

  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_RS_CONTROL_CHAR)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private LenientJson() {}

  public static String describe(JsonProcessingException e) {
    JsonLocation at = e.getLocation();
    return (at == null ? "" : "line " + at.getLineNr() + ": ") + cause(e);
  }

  /** Jackson's message, without its remarks for programmers. */
  public static String cause(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    if (message.indexOf(TextEncoding.UNDECODABLE) >= 0) {
      return "the text does not fit its encoding; " + TextEncoding.ADVICE;
    }
    return "not valid JSON: "
        + message.replaceAll(", from `[^`]*`| \\((start marker|for \\w+ starting) at .*", "");
  }
}
