package io.freshspot.cli.config;

import io.freshspot.wire.Cluster;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The settings in force: flags beat {@code FRESHSPOT_*} variables, which beat the file. */
public final class Settings {
  private static final String CONFIG_VARIABLE = "FRESHSPOT_CONFIG";

  /** The flags' names work as variables too. */
  private static final Map<String, Setting> SHORT_VARIABLES =
      Map.of(
          "FRESHSPOT_BOOTSTRAP", Setting.BOOTSTRAP_SERVERS,
          "FRESHSPOT_REGISTRY", Setting.SCHEMA_REGISTRY_URL);

  private final Map<String, String> values;

  private Settings(Map<String, String> values) {
    this.values = values;
  }

  /**
   * Reads the settings from all three places.
   *
   * @param warn hears of keys that mean nothing to Freshspot or Kafka; a plug-in may still read
   *     them
   * @throws UsageException for a key that looks like a misspelling of one of ours
   */
  public static Settings load(
      Map<String, String> flags,
      Map<String, String> environment,
      @Nullable Path config,
      Consumer<String> warn) {
    Map<String, String> values = new HashMap<>();
    List<String> warnings = new ArrayList<>();
    String configVariable = environment.getOrDefault(CONFIG_VARIABLE, "");
    Path file = config != null || configVariable.isBlank() ? config : Path.of(configVariable);
    if (file != null) {
      read(file).forEach((key, value) -> put(values, key, value, file.toString(), warnings::add));
    }
    // Sorted, so that the full name of a variable beats its short one.
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (isSetting(name, value)) {
                Setting meant = SHORT_VARIABLES.get(name);
                put(
                    values,
                    meant == null ? Setting.keyOf(name) : meant.key,
                    value,
                    name,
                    warnings::add);
              }
            });
    flags.forEach((key, value) -> put(values, key, value, "--set", warnings::add));
    // Another serde has keys of its own, which cannot be known here.
    if (!values.containsKey(Setting.SERDE_CLASS.key)) {
      warnings.forEach(warn);
    }
    return new Settings(values);
  }

  /** Kubernetes describes a Service named freshspot in variables that share our prefix. */
  private static boolean isSetting(String variable, String value) {
    return variable.startsWith(Setting.VARIABLE_PREFIX)
        && !variable.equals(CONFIG_VARIABLE)
        && !variable.matches(".*_(SERVICE_(HOST|PORT.*)|PORT_\\d+_(TCP|UDP).*)")
        && !value.startsWith("tcp://");
  }

  private static void put(
      Map<String, String> values, String key, String value, String where, Consumer<String> warn) {
    SettingKeys.check(key, where, warn);
    // A template leaves an unset variable blank, but to Kafka a blank may have a meaning.
    if (!(value.isBlank() && SettingKeys.isOurs(key))) {
      values.put(key, value);
    }
  }

  private static Map<String, String> read(Path file) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(Files.readString(file).replaceFirst("^\uFEFF", "")));
    } catch (NoSuchFileException e) {
      throw new UsageException(file + ": no such file", e);
    } catch (IOException | IllegalArgumentException e) {
      throw new UsageException(file + ": not a readable properties file in UTF-8: " + e, e);
    }
    Map<String, String> values = new TreeMap<>();
    properties.forEach((key, value) -> values.put(key.toString(), value.toString()));
    return values;
  }

  public Settings with(Setting setting, Object value) {
    Map<String, String> changed = new HashMap<>(values);
    changed.put(setting.key, value.toString());
    return new Settings(changed);
  }

  public Settings keeping(Predicate<String> key) {
    Map<String, String> kept = new HashMap<>(values);
    kept.keySet().removeIf(key.negate());
    return new Settings(kept);
  }

  /** The value that the user gave, if she did. */
  public Optional<String> given(Setting setting) {
    return Optional.ofNullable(values.get(setting.key)).map(String::strip);
  }

  public String text(Setting setting) {
    return given(setting).orElse(setting.byDefault);
  }

  public int number(Setting setting, int least, int most) {
    String text = text(setting);
    if (!text.matches("-?\\d{1,9}")
        || Integer.parseInt(text) < least
        || Integer.parseInt(text) > most) {
      throw new UsageException(
          "%s is '%s', but must be a whole number from %s to %s"
              .formatted(setting.key, text, least, most));
    }
    return Integer.parseInt(text);
  }

  /** The cluster that these settings describe. Nothing is contacted. */
  public Cluster cluster() {
    Map<String, String> passed = new HashMap<>(values);
    // The token is of no use to a plug-in, and so is kept from it.
    passed.remove(Setting.HTTP_TOKEN.key);
    for (Setting setting : Setting.values()) {
      if (!setting.byDefault.isEmpty()) {
        passed.put(setting.key, text(setting));
      }
    }
    return new Cluster(passed);
  }
}
