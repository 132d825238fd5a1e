package io.freshspot.files.format;

import io.freshspot.files.BadInputException;
import io.freshspot.files.Source;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.Sources;
import java.io.IOException;

/** A step of a library that answers a damaged file with any exception at all. */
interface LibraryCall<T> {
  T call() throws IOException;

  default T orRefuse(Source source, String format) {
    try {
      return call();
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      String detail = e.getMessage() == null ? "" : ": " + MessageText.quote(e.getMessage());
      throw new BadInputException(
          Sources.name(source) + ": this " + format + " is damaged or of a rare kind" + detail, e);
    } catch (OutOfMemoryError e) {
      throw Sources.error(
          source,
          "this "
              + format
              + " does not fit in memory; unless it is damaged,"
              + " give Java more, as in JAVA_OPTS=-Xmx4g");
    }
  }
}
