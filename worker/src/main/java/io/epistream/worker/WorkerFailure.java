package io.epistream.worker;

import io.epistream.protocol.kafka.KafkaFailure;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InconsistentGroupProtocolException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidSessionTimeoutException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/** Why a worker stopped by itself, in words that hold no secret. */
public final class WorkerFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private static final List<Class<? extends Throwable>> REFUSALS =
            List.of(AuthenticationException.class, AuthorizationException.class, UnsupportedVersionException.class);
    private static final List<Class<? extends Throwable>> MISCONFIGURATIONS = List.of(
            ConfigException.class,
            InvalidConfigurationException.class,
            InvalidPartitionsException.class,
            InvalidSessionTimeoutException.class,
            InconsistentGroupProtocolException.class,
            FencedInstanceIdException.class,
            NoOffsetForPartitionException.class,
            PolicyViolationException.class);
    /** Kafka gives these no class of their own. */
    private static final Pattern BAD_SETTING =
            Pattern.compile("Failed to (construct|create new) |transaction timeout is larger");

    /** Whose fault it is. */
    public enum Kind {
        CRASH,
        SETTINGS,
        REFUSED
    }

    private final Kind kind;

    WorkerFailure(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    /** Null if trying again with new clients may help. */
    static @Nullable WorkerFailure ifLasting(KafkaException failure, String explanation) {
        // A broker's name may not resolve until it is up, and too few brokers may be up yet for a new topic.
        if (explanation.contains("No resolvable bootstrap")
                || KafkaFailure.isCausedBy(failure, List.of(InvalidReplicationFactorException.class))) {
            return null;
        }
        if (KafkaFailure.isCausedBy(failure, REFUSALS)) {
            return new WorkerFailure(Kind.REFUSED, explanation);
        }
        boolean isSettings = KafkaFailure.isFromCodec(failure)
                || KafkaFailure.isCausedBy(failure, MISCONFIGURATIONS)
                || KafkaFailure.causes(failure)
                        .anyMatch(cause -> BAD_SETTING
                                .matcher(String.valueOf(cause.getMessage()))
                                .find());
        return isSettings ? new WorkerFailure(Kind.SETTINGS, explanation) : null;
    }
}
