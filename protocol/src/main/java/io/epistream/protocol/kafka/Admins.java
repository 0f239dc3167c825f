package io.epistream.protocol.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InterruptException;

/** Admin clients for questions that somebody is waiting on. */
public final class Admins {
    private Admins() {}

    /** Each call fails after {@code patience}, whatever the settings say. */
    public static Admin create(Map<String, ?> settings, Duration patience) {
        Map<String, Object> config = new HashMap<>(settings);
        int millis = (int) Math.min(Integer.MAX_VALUE, patience.toMillis());
        config.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, millis);
        config.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, millis);
        return Admin.create(config);
    }

    /** Throws what the call failed with, as a consumer's would. */
    public static <T> T await(Future<T> call) {
        try {
            return call.get();
        } catch (ExecutionException e) {
            throw KafkaFailure.unwrap(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
