package io.epistream.worker.settings;

import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.json.Unicode;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the Kafka client settings that an operator gives in a properties file or in {@code KAFKA_…} variables. */
public final class PassThrough {
    private static final Logger LOG = LoggerFactory.getLogger(PassThrough.class);
    private static final String PREFIX = "KAFKA_";
    private static final int LARGEST_FILE = 1 << 20;

    /** Exactly-once and the order of days depend on these, so they may be given only with these values. */
    private static final Map<String, List<String>> FIXED = Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG, List.of("read_committed"),
            ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, List.of("false"),
            ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, List.of("true"),
            ProducerConfig.ACKS_CONFIG, List.of("all", "-1"),
            ProducerConfig.PARTITIONER_IGNORE_KEYS_CONFIG, List.of("false"),
            ProducerConfig.TRANSACTION_TWO_PHASE_COMMIT_ENABLE_CONFIG, List.of("false"));

    private PassThrough() {}

    /** A variable outranks the file. */
    public static Map<String, String> read(@Nullable Path file, Map<String, String> environment) {
        Map<String, String> known = new HashMap<>();
        Stream.of(ProducerConfig.configNames(), ConsumerConfig.configNames(), AdminClientConfig.configNames())
                .flatMap(Set::stream)
                .forEach(name -> known.put(fold(name), name));
        Map<String, String> settings = new TreeMap<>();
        if (file != null) {
            load(file).forEach((name, value) -> settings.put(known.getOrDefault(fold(name), name), value));
            warnOfSlips(file, settings, known.values());
        }
        environment.forEach((variable, value) -> {
            String name = variable.startsWith(PREFIX) ? known.get(fold(variable.substring(PREFIX.length()))) : null;
            if (name != null && !value.isBlank()) {
                settings.put(name, value.strip());
            }
        });
        FIXED.forEach((name, allowed) -> {
            String value = settings.remove(name);
            if (value != null && !allowed.contains(value.toLowerCase(Locale.ROOT))) {
                throw new UsageError("the Kafka setting %s can't be %s: exactly-once depends on its being %s"
                        .formatted(name, Text.quote(value), allowed.get(0)));
            }
        });
        if (!requireNonNullElse(settings.remove(ProducerConfig.PARTITIONER_CLASS_CONFIG), "")
                .isEmpty()) {
            throw new UsageError(
                    "the Kafka setting partitioner.class can't be set: the order of a curve's days, and of requests with one id, depends on Kafka's own partitioning by key");
        }
        return settings;
    }

    private static void warnOfSlips(Path file, Map<String, String> settings, Collection<String> known) {
        int unknown = 0;
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            if (!known.contains(setting.getKey())) {
                unknown++;
            } else if (setting.getValue().matches("([\"']).*\\1")) {
                LOG.warn(
                        "{} in {} is in quotes, which a properties file makes part of the value",
                        setting.getKey(),
                        file);
            }
        }
        if (unknown > 0) {
            // Not named: a secret that was wrapped over two lines would read as a key.
            LOG.warn(
                    "{} of the keys in {} are no Kafka client settings, and only a plugin can use them", unknown, file);
        }
    }

    private static Map<String, String> load(Path file) {
        Properties properties = new Properties();
        try (InputStream input = Files.newInputStream(file)) {
            byte[] bytes = input.readNBytes(LARGEST_FILE + 1);
            if (bytes.length > LARGEST_FILE) {
                throw new UsageError(file + " is past the limit of 1 MiB for a properties file");
            }
            // Latin-1 is what Kafka's own tools assume.
            properties.load(new StringReader(
                    requireNonNullElse(Unicode.decode(bytes), new String(bytes, StandardCharsets.ISO_8859_1))));
        } catch (IOException e) {
            throw UsageError.of("read", file, e);
        } catch (IllegalArgumentException badEscape) {
            throw new UsageError(
                    file + " has a backslash before a u that starts no Unicode escape; write backslashes twice");
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(
                        name -> name, name -> properties.getProperty(name).strip()));
    }

    private static String fold(String name) {
        return Names.fold(name).replace(".", "");
    }
}
