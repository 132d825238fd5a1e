package io.freshspot.wire.format;

import com.fasterxml.jackson.core.JacksonException;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterException;
import io.freshspot.wire.Reason;
import io.freshspot.wire.RegistryUnavailableException;
import io.freshspot.wire.Topic;
import io.freshspot.wire.UnusableRecordException;
import io.freshspot.wire.config.ClusterSettings;
import io.freshspot.wire.registry.BackgroundLookUps;
import io.freshspot.wire.registry.RegistryHttp;
import io.freshspot.wire.registry.SchemaId;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.function.Supplier;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * A format supplied by someone else's {@link Serde}, which must be thread-safe, take our generated
 * records, and return Avro records of any class.
 */
public final class SerdeFormat implements ValueFormat {
  private static final int MAX_KNOWN_IDS = 1_000;

  private final Topic<?> topic;
  private final String topicName;
  private final ClusterSettings settings;
  private final BackgroundLookUps lookUps;
  private final Serializer<Object> serializer;
  private final Deserializer<Object> deserializer;
  private final Cache<SchemaId, Boolean> known =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MAX_KNOWN_IDS).build();

  public SerdeFormat(
      Topic<?> topic, String className, ClusterSettings settings, BackgroundLookUps lookUps) {
    this.topic = topic;
    this.topicName = settings.prefix() + topic.name();
    this.settings = settings;
    this.lookUps = lookUps;
    Serde<Object> serde = load(className, settings);
    this.serializer = serde.serializer();
    this.deserializer = serde.deserializer();
  }

  @SuppressWarnings("unchecked") // A wrong type argument shows at the first record.
  private static Serde<Object> load(String className, ClusterSettings settings) {
    String setting = Cluster.SERDE_CLASS + " " + className;
    try {
      Serde<Object> serde =
          Class.forName(className).asSubclass(Serde.class).getConstructor().newInstance();
      serde.configure(settings.all(), false);
      return serde;
    } catch (ClassNotFoundException e) {
      throw new ClusterException(setting + " is not on the class path");
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      throw new ClusterException(setting + " cannot be used as a Serde: " + settings.cause(e));
    }
  }

  @Override
  public Object read(byte[] value, Headers headers, ReadNotes notes) {
    SchemaId id = SchemaId.of(value, headers);
    if (id != null && known.getIfPresent(id) == null) {
      // The serde will ask its registry, for as long as it likes; let it do so on another thread.
      Headers copy = new RecordHeaders(headers.toArray());
      lookUps.await(id.path() + topicName, () -> learn(id, value, copy));
    }
    Object record = deserialize(value, headers);
    if (topic.type().isInstance(record)) {
      return record;
    }
    if (!(record instanceof IndexedRecord other)) {
      throw new UnusableRecordException(Reason.INCOMPATIBLE_SCHEMA, "the value is not a record");
    }
    SpecificData model = SpecificData.getForClass(topic.type());
    byte[] bytes =
        blamingTheRecord(
            () ->
                ConfluentFormat.avro(
                    new byte[0], new SpecificDatumWriter<>(other.getSchema(), model), other));
    return AvroReader.read(bytes, 0, other.getSchema(), topic.schema(), notes);
  }

  @Override
  public byte[] write(SpecificRecord record, Headers headers) {
    try {
      return serializer.serialize(topicName, headers, record);
    } catch (RuntimeException e) {
      throw isOutage(e)
          ? outage(e)
          : new ClusterException("the serde cannot write " + topicName + ": " + settings.cause(e));
    }
  }

  private boolean learn(SchemaId id, byte[] value, Headers headers) {
    try {
      deserialize(value, headers);
      known.put(id, true);
      return true;
    } catch (UnusableRecordException e) {
      // The result may be collected for another record with this schema, which is decoded anew.
      return false;
    }
  }

  private @Nullable Object deserialize(byte[] value, Headers headers) {
    return blamingTheRecord(() -> deserializer.deserialize(topicName, headers, value));
  }

  private <V> V blamingTheRecord(Supplier<V> step) {
    try {
      return step.get();
    } catch (RuntimeException | StackOverflowError e) {
      if (isOutage(e)) {
        throw outage(e);
      }
      throw new UnusableRecordException(
          Reason.MALFORMED, "the serde cannot read the value: " + settings.cause(e));
    }
  }

  private RegistryUnavailableException outage(Throwable failure) {
    return new RegistryUnavailableException(
        "the serde's registry is unavailable: " + settings.cause(failure));
  }

  private static boolean isOutage(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RetriableException
          || cause instanceof AuthenticationException
          || cause instanceof AuthorizationException
          || (cause instanceof IOException && !isAboutBytes(cause))
          || isRestOutage(cause)) {
        return true;
      }
    }
    return false;
  }

  /** Parsers throw IOException too, at bytes that they cannot read. */
  private static boolean isAboutBytes(Throwable cause) {
    StackTraceElement[] stack = cause.getStackTrace();
    return cause instanceof EOFException
        || cause instanceof JacksonException
        || cause instanceof CharacterCodingException
        || (stack.length > 0 && stack[0].getClassName().startsWith("org.apache.avro."));
  }

  /** Confluent's RestClientException is not on our class path, so it is known by its methods. */
  private static boolean isRestOutage(Throwable cause) {
    try {
      return cause.getClass().getMethod("getStatus").invoke(cause) instanceof Integer status
          && cause.getClass().getMethod("getErrorCode").invoke(cause) instanceof Integer code
          && !RegistryHttp.isVerdict(status, code);
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
