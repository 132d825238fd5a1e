package io.freshspot.files;

import java.io.IOException;
import java.util.MissingResourceException;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Walks down an XML document. No DTD is read, so no entity is ever fetched or expanded. */
final class Xml {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_ELEMENT_CHARS = 16_000_000;

  private final Source source;
  private final Fuse fuse;
  private final XMLStreamReader reader;
  private final long blankLines;
  private int depth;

  Xml(Content content) throws IOException {
    source = content.source();
    fuse = new Fuse(content.text(), MAX_ELEMENT_CHARS);
    String padding = content.head().substring(0, content.head().indexOf('<'));
    blankLines = padding.chars().filter(c -> c == '\n').count();
    if (fuse.skip(padding.length()) != padding.length()) {
      throw source.error("the file is cut short");
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // The JDK counts every &amp; against these limits, and a large extract has millions.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
    try {
      reader = factory.createXMLStreamReader(fuse);
    } catch (XMLStreamException e) {
      throw error(e);
    }
  }

  /** The depth of the element just entered; the root's is 1. */
  int depth() {
    return depth;
  }

  /** Enters the next element directly inside the one at the given depth, if there is one. */
  boolean nextChild(int parent) {
    while (depth >= parent) {
      int event = step();
      if (event == XMLStreamConstants.END_DOCUMENT) {
        return false;
      } else if (event == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
        return true;
      }
    }
    return false;
  }

  /** The text inside the element just entered, which is then left. */
  String text() {
    StringBuilder text = new StringBuilder();
    for (int inside = depth; depth >= inside; ) {
      if (step() == XMLStreamConstants.CHARACTERS) {
        text.append(reader.getText());
      }
    }
    return text.toString().strip();
  }

  private int step() {
    int event;
    try {
      event = reader.next();
    } catch (XMLStreamException e) {
      throw error(e);
    } catch (MissingResourceException e) {
      // The JDK lacks the text of its own message for a control character in a DTD.
      throw source.error(line(), "not valid XML");
    }
    if (event == XMLStreamConstants.START_ELEMENT && ++depth > MAX_DEPTH) {
      throw source.error(line(), "elements are nested past the limit of " + MAX_DEPTH);
    } else if (event == XMLStreamConstants.END_ELEMENT && --depth <= 2) {
      fuse.rearm();
    }
    return event;
  }

  String name() {
    return reader.getLocalName();
  }

  /** Empty if the element has none. */
  String attribute(String name) {
    return Objects.requireNonNullElse(reader.getAttributeValue(null, name), "").strip();
  }

  long line() {
    return blankLines + reader.getLocation().getLineNumber();
  }

  private BadInputException error(XMLStreamException e) {
    if (e.getNestedException() instanceof IOException cause) {
      return source.error(cause);
    }
    String cause =
        "not valid XML: " + String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "");
    return e.getLocation() == null
        ? source.error(cause)
        : source.error(blankLines + e.getLocation().getLineNumber(), cause);
  }
}
