package io.epistream.worker.monitor;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The meters of long requests, and of sharing them. */
public final class StudyMetrics {
    private static final Logger LOG = LoggerFactory.getLogger(StudyMetrics.class);
    private static final int BAD_RECORDS_LOGGED = 20;
    private static final int THEN_ONE_IN = 1000;

    private final Counter runs;
    private final Counter offered;
    private final Counter recalled;
    private final Counter helped;
    private final Map<String, Counter> bad = new HashMap<>();
    private volatile boolean isSharing;
    private volatile Supplier<Load> load = () -> Load.NONE;

    /** A worker's own long requests. {@code seconds} is what they still need of one core. */
    public record Load(long queued, long running, long parked, double seconds) {
        public static final Load NONE = new Load(0, 0, 0, 0);
    }

    StudyMetrics(WorkerMetrics meters, List<String> topicsRead) {
        runs = meters.counter("computed.runs", "Runs made here for long requests, this worker's or others'");
        String parts = "Parts of studies that were offered to others, recalled from them, or done for them";
        offered = meters.counter("parts", parts, "event", "offered");
        recalled = meters.counter("parts", parts, "event", "recalled");
        helped = meters.counter("parts", parts, "event", "helped");
        topicsRead.forEach(topic -> bad.put(
                topic, meters.counter("bad.records", "Records that were skipped as malformed", "topic", topic)));
        String studies = "This worker's own long requests";
        meters.gauge("studies", studies, () -> load.get().queued(), "state", "queued");
        meters.gauge("studies", studies, () -> load.get().running(), "state", "running");
        meters.gauge(
                "studies.parked",
                "Requests that have stepped aside and are not yet answered",
                () -> load.get().parked());
        meters.gauge(
                "study.work.seconds",
                "The time on one core that its own long requests still need, estimated",
                () -> load.get().seconds());
        meters.gauge("sharing", "1 if the worker can use the topics for sharing studies", () -> isSharing ? 1 : 0);
    }

    public void watch(Supplier<Load> current) {
        load = current;
    }

    public void setSharing(boolean can) {
        isSharing = can;
    }

    public void computedRun() {
        runs.increment();
    }

    public void offered() {
        offered.increment();
    }

    public void recalled() {
        recalled.increment();
    }

    public void helped() {
        helped.increment();
    }

    /** The log gives its place alone: its bytes may be anyone's. */
    public void skipped(ConsumerRecord<byte[], byte[]> record) {
        Counter counter = requireNonNull(bad.get(record.topic()));
        counter.increment();
        long count = (long) counter.count();
        if (count <= BAD_RECORDS_LOGGED || count % THEN_ONE_IN == 0) {
            LOG.warn(
                    "skipped a malformed record on {}, partition {}, offset {} ({} so far)",
                    record.topic(),
                    record.partition(),
                    record.offset(),
                    count);
        }
    }
}
