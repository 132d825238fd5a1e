package io.freshspot.files.source;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Numbers as files spell them: with a decimal point or comma, an exponent, or wide digits. */
public final class Decimals {
  private static final int MAX_CHARS = 64;
  private static final int EXACT_DIGITS = 15;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,3})?");

  private Decimals() {}

  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text));
  }

  /** The nearest double, or NaN if the text is not a finite number. */
  public static double parse(String text) {
    long digits = 0;
    int count = 0;
    long scale = 0;
    boolean negative = text.startsWith("-");
    for (int i = negative ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9' && ++count <= EXACT_DIGITS) {
        digits = digits * 10 + (c - '0');
        scale *= 10;
      } else if ((c == '.' || c == ',') && scale == 0) {
        scale = 1;
      } else {
        return parseAnyForm(text);
      }
    }
    // Both numbers are exact as doubles, so their quotient is correctly rounded.
    double value = count == 0 ? Double.NaN : (double) digits / Math.max(1, scale);
    return negative ? -value : value;
  }

  private static double parseAnyForm(String text) {
    if (text.length() > MAX_CHARS) {
      return Double.NaN;
    }
    String ascii = Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
    if (!NUMBER.matcher(ascii).matches()) {
      return Double.NaN;
    }
    double value = Double.parseDouble(ascii.replace(',', '.'));
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
