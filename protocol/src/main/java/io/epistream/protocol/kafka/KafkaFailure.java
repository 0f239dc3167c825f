package io.epistream.protocol.kafka;

import io.epistream.protocol.json.Text;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;

/** Finds the cause under Kafka's wrapping exceptions, and says it in one line that holds no secret. */
public final class KafkaFailure {
    private static final Pattern SECRET_SETTING =
            Pattern.compile(".*(password|jaas\\.config|secret|keystore\\.key|passphrase).*");

    private static final Pattern CODEC = Pattern.compile("com\\.github\\.luben\\.zstd|org\\.xerial\\.snappy");

    private KafkaFailure() {}

    public static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
    }

    /** What a future of Kafka's failed with. */
    public static KafkaException unwrap(ExecutionException failure) {
        return failure.getCause() instanceof KafkaException cause ? cause : new KafkaException(failure.getCause());
    }

    public static boolean isCausedBy(Throwable failure, List<Class<? extends Throwable>> kinds) {
        return causes(failure).anyMatch(cause -> kinds.stream().anyMatch(kind -> kind.isInstance(cause)));
    }

    public static boolean isTimeout(Throwable failure) {
        return isCausedBy(
                failure, List.of(org.apache.kafka.common.errors.TimeoutException.class, TimeoutException.class));
    }

    /** Whether the native code of zstd or Snappy could not be loaded. Trying again never helps. */
    public static boolean isFromCodec(Throwable failure) {
        return causes(failure)
                .filter(cause -> cause instanceof Error && !(cause instanceof VirtualMachineError))
                .anyMatch(cause -> CODEC.matcher(cause + Arrays.toString(cause.getStackTrace()))
                        .find());
    }

    public static String explain(Throwable failure, Map<String, ?> settings) {
        Object servers = settings.get(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG);
        if (isFromCodec(failure)) {
            return Text.printable(
                    "a compression library could not unpack and load its code in "
                            + System.getProperty("java.io.tmpdir")
                            + "; give Java a folder where it may write and run files, with -Djava.io.tmpdir=FOLDER in JAVA_OPTS");
        }
        if (isTimeout(failure)) {
            return "no Kafka broker answered at " + servers;
        }
        if (causes(failure).anyMatch(KafkaFailure::isFromJaasParser)) {
            // The parser quotes the word at which it stopped, which may well be the password.
            return "sasl.jaas.config is missing or malformed; it should read: <login module> required username=\"…\" password=\"…\";";
        }
        String lead = isCausedBy(failure, List.of(AuthenticationException.class))
                ? "could not authenticate with Kafka at " + servers + ": "
                : isCausedBy(failure, List.of(AuthorizationException.class)) ? "Kafka's ACLs don't allow this: " : "";
        String detail = causes(failure)
                .filter(cause -> !(cause instanceof ExecutionException))
                .map(cause -> cause instanceof NoSuchFileException
                        ? "no such file: " + cause.getMessage()
                        : cause.getMessage())
                .filter(Objects::nonNull)
                // A wrapper often quotes its cause.
                .reduce((outer, inner) -> outer.contains(inner) ? outer : outer + ": " + inner)
                .orElse("");
        return Text.printable(lead + withoutSecrets(detail, settings));
    }

    private static boolean isFromJaasParser(Throwable cause) {
        return cause instanceof IllegalArgumentException
                && Stream.of(cause.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().startsWith("org.apache.kafka.common.security.Jaas"));
    }

    private static String withoutSecrets(String text, Map<String, ?> settings) {
        String safe = text;
        for (Map.Entry<String, ?> setting : settings.entrySet()) {
            String value = String.valueOf(setting.getValue());
            if (SECRET_SETTING.matcher(setting.getKey()).matches() && !value.isBlank()) {
                safe = safe.replace(value, "[hidden]");
            }
        }
        return safe;
    }
}
