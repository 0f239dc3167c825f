package io.epistream.protocol.client;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/** Finds the requests that workers have lately reported on and not answered. */
final class UnderWay {
    /** Queued requests are reported in turn, so one may be silent for many seconds. */
    private static final Duration LATELY = Duration.ofMinutes(1);
    /** A running request that is silent for this long has lost its worker, and waits for another. */
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(15);

    private UnderWay() {}

    static List<StudyProgress> find(ResultReader reader, String topic) {
        long now = System.currentTimeMillis();
        long since = now - LATELY.toMillis();
        Map<String, StudyProgress> latest = new LinkedHashMap<>();
        try {
            reader.scan(
                    reader.partitionsOfOptional(topic),
                    since,
                    () -> false,
                    record -> StudyProgress.parse(record.value())
                            .filter(progress -> record.timestamp() >= since)
                            .map(progress ->
                                    now - record.timestamp() > LONGEST_SILENCE.toMillis() ? queued(progress) : progress)
                            .ifPresent(progress -> latest.put(progress.ref(), progress)));
        } catch (TopicAuthorizationException e) {
            throw EpistreamException.forbidden("see progress", "Read", topic, e);
        }
        // A request's last report can be later than its summary.
        Map<String, Summary> answered =
                new Archive(reader).summaries(latest.keySet(), since - LATELY.toMillis(), Duration.ZERO);
        return latest.values().stream()
                .filter(progress -> !answered.containsKey(progress.ref()))
                .sorted(Comparator.comparing(progress -> !progress.isRunning()))
                .toList();
    }

    private static StudyProgress queued(StudyProgress last) {
        return new StudyProgress(last.id(), last.ref(), false, last.runsDone(), last.runs(), 0);
    }
}
