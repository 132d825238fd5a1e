package io.freshspot.local;

import io.freshspot.local.Subjects.Shown;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The query parameters of a request to the registry, with the meanings of Confluent's API. */
final class RegistryQuery {
  private static final Pattern PARAMETER = Pattern.compile("([^&=]+)=([^&]*)");

  /** All contexts, or the default one, which is the only one here. */
  private static final Pattern CONTEXT = Pattern.compile("^:[*.]:");

  private final Map<String, String> values = new HashMap<>();

  RegistryQuery(URI uri) {
    Matcher parameter = PARAMETER.matcher(uri.getRawQuery() == null ? "" : uri.getRawQuery());
    while (parameter.find()) {
      values.putIfAbsent(
          parameter.group(1), URLDecoder.decode(parameter.group(2), StandardCharsets.UTF_8));
    }
  }

  boolean flag(String name) {
    return Boolean.parseBoolean(values.get(name));
  }

  Shown shown() {
    return flag("deletedOnly") ? Shown.DELETED : flag("deleted") ? Shown.ALL : Shown.LIVE;
  }

  boolean hasSubjectPrefix(String subject) {
    return subject.startsWith(
        CONTEXT.matcher(values.getOrDefault("subjectPrefix", "")).replaceFirst(""));
  }

  /** The part that {@code offset} and {@code limit} ask for. A negative limit is none. */
  <T> List<T> page(Stream<T> items) {
    int limit = number("limit", -1);
    return items
        .skip(Math.max(0, number("offset", 0)))
        .limit(limit < 0 ? Long.MAX_VALUE : limit)
        .toList();
  }

  private int number(String name, int fallback) {
    try {
      return values.containsKey(name) ? Integer.parseInt(values.get(name)) : fallback;
    } catch (NumberFormatException e) {
      throw new RegistryApiException(400, name + " must be a whole number");
    }
  }
}
