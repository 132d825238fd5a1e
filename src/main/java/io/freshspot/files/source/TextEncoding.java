package io.freshspot.files.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.files.Source;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A text's encoding, and the length of its byte-order mark. A code page is never guessed. */
public record TextEncoding(Charset charset, int markBytes) {
  public static final char UNDECODABLE = '\ufffd';
  public static final String ADVICE = "name the encoding, as in --encoding windows-1252";

  private static final Pattern DECLARED =
      Pattern.compile("<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)");
  private static final Pattern WIDE = Pattern.compile("([^\0]\0){2}|(\0[^\0]){2}");

  /** Goes by the file's first bytes, given as one character each. */
  static TextEncoding of(String head, Source source) {
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return new TextEncoding(UTF_8, 3);
    } else if (head.startsWith("\u00ff\u00fe\0\0")) {
      return new TextEncoding(Charset.forName("UTF-32LE"), 4);
    } else if (head.startsWith("\0\0\u00fe\u00ff")) {
      return new TextEncoding(Charset.forName("UTF-32BE"), 4);
    } else if (head.startsWith("\u00ff\u00fe")) {
      return new TextEncoding(UTF_16LE, 2);
    } else if (head.startsWith("\u00fe\u00ff")) {
      return new TextEncoding(UTF_16BE, 2);
    }
    Charset chosen = source.options().encoding();
    return new TextEncoding(chosen != null ? chosen : unmarked(head, source), 0);
  }

  private static Charset unmarked(String head, Source source) {
    if (WIDE.matcher(head).lookingAt()) {
      return head.charAt(0) == 0 ? UTF_16BE : UTF_16LE;
    }
    Matcher declared = DECLARED.matcher(head);
    // A declaration of UTF-16 that can be read as single bytes is left over from a conversion.
    if (!declared.lookingAt() || declared.group(1).regionMatches(true, 0, "UTF", 0, 3)) {
      return UTF_8;
    }
    if (!Charset.isSupported(declared.group(1))) {
      throw Sources.error(
          source, "unknown encoding " + MessageText.quote(declared.group(1)) + "; " + ADVICE);
    }
    return Charset.forName(declared.group(1));
  }
}
