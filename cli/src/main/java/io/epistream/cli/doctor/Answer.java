package io.epistream.cli.doctor;

import io.epistream.protocol.kafka.Admins;
import io.epistream.protocol.kafka.KafkaFailure;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/** What Kafka said to one question, or why it didn't. */
record Answer<T>(Optional<T> value, Kind kind, String cause) {
    enum Kind {
        GIVEN,
        /** There is no such topic, group or transactional id. */
        MISSING,
        FORBIDDEN,
        /** The brokers are too old for the question. */
        UNSUPPORTED,
        FAILED
    }

    static <T> Answer<T> of(T value) {
        return new Answer<>(Optional.of(value), Kind.GIVEN, "");
    }

    /** Old brokers leave out what they were not made to say. */
    static <T> Answer<T> ofNullable(@Nullable T value) {
        return value == null ? without(Kind.UNSUPPORTED) : of(value);
    }

    static <T> Answer<T> without(Kind kind) {
        return new Answer<>(Optional.empty(), kind, "");
    }

    static <T> Answer<T> to(Future<T> question) {
        try {
            return of(Admins.await(question));
        } catch (UnknownTopicOrPartitionException | GroupIdNotFoundException | TransactionalIdNotFoundException e) {
            return without(Kind.MISSING);
        } catch (AuthorizationException e) {
            return without(Kind.FORBIDDEN);
        } catch (UnsupportedVersionException e) {
            return without(Kind.UNSUPPORTED);
        } catch (KafkaException e) {
            return new Answer<>(
                    Optional.empty(),
                    Kind.FAILED,
                    KafkaFailure.isTimeout(e) ? "no answer came in time" : KafkaFailure.explain(e, Map.of()));
        }
    }

    <U> Answer<U> map(Function<T, U> change) {
        return new Answer<>(value.map(change), kind, cause);
    }

    <U> Answer<U> flatMap(Function<T, Answer<U>> next) {
        return value.map(next).orElseGet(() -> new Answer<>(Optional.empty(), kind, cause));
    }

    /** For an answer without a value: why {@code subject} is unknown. */
    Finding gap(String subject, String right) {
        return switch (kind) {
            case FORBIDDEN -> Finding.unchecked("may not see " + subject, "To check that, grant " + right + ".");
            case FAILED ->
                Finding.fault(
                        "Kafka did not give " + subject + ": " + cause,
                        "A broker is down or overloaded. Mend any fault above first, and then read the brokers' logs.");
            case UNSUPPORTED -> Finding.unchecked("the brokers are too old to give " + subject, "");
            default -> Finding.unchecked("no topic to check", "");
        };
    }
}
