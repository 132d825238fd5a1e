package io.freshspot.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;

/** JSON as files have it: with comments, trailing commas and NaN, but of bounded depth. */
final class Json {
  static final int MAX_DEPTH = 64;

  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_RS_CONTROL_CHAR)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private Json() {}

  static String describe(JsonProcessingException e) {
    JsonLocation at = e.getLocation();
    return (at == null ? "" : "line " + at.getLineNr() + ": ") + cause(e);
  }

  /** Jackson's message, without its remarks for programmers. */
  static String cause(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    if (message.indexOf(Encoding.UNDECODABLE) >= 0) {
      return "the text does not fit its encoding; " + Encoding.ADVICE;
    }
    return "not valid JSON: "
        + message.replaceAll(", from `[^`]*`| \\((start marker|for \\w+ starting) at .*", "");
  }
}
