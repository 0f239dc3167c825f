package io.epistream.worker.monitor;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.Status;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.record.SummaryWriter;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.work.Progress;
import io.epistream.worker.settings.SharedTopics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A worker's meters. Every label's values are known from the start, so no request can add a series. */
public final class WorkerMetrics implements AutoCloseable {
    private static final String UNKNOWN_MODEL = "unknown";

    /** Its summary says {@code failed}, but alerts on that are for faults. */
    private static final String CANCELLED = "cancelled";

    private static final List<String> STATUSES = Stream.concat(
                    Stream.of(Status.values()).map(Status::toString), Stream.of(CANCELLED))
            .toList();
    /** The libraries' meters that promtool refuses: for their names or, those of each Kafka node, for having no description. */
    private static final Pattern BADLY_NAMED =
            Pattern.compile("kafka\\..*\\.((ms|ns|node)(\\..*)?|count)|process\\.cpu\\.time|system\\.cpu\\.count");

    private static final Duration[] BUCKETS = LongStream.of(
                    1, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 60_000, 300_000, 600_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final PrometheusMeterRegistry registry = newRegistry();
    private final JvmGcMetrics collections = new JvmGcMetrics();
    private final Map<String, Map<String, Counter>> requests = new HashMap<>();
    private final Map<String, Counter> records = new HashMap<>();
    private final Map<String, Counter> bytes = new HashMap<>();
    private final Map<String, Counter> errors = new HashMap<>();
    private final AtomicLong inFlight = new AtomicLong();
    private final AtomicLong lag = new AtomicLong();
    private final Counter runs = counter("runs", "Model runs behind committed answers");
    /** Prometheus would take a name with "days" in it for a time in the wrong unit. */
    private final Counter days = counter("simulated.day.steps", "Days simulated for committed answers");

    private final Counter committed = transactions("committed");
    private final Counter aborted = transactions("aborted");
    private final Counter abandoned = transactions("abandoned");
    private final Counter sessions = counter("connections", "Times that the Kafka clients were made");
    private final Timer queueTime = timer("queue", "From a request's timestamp until it starts computing");
    private final Timer computeTime = timer("compute", "Reading, running and encoding one request");
    private final Timer publishTime = timer("publish", "One transaction, from its start to its commit");
    private final Timer answerTime = timer("answer", "From a request's timestamp until its answer is committed");

    private final StudyMetrics studies;
    private final ClusterMetrics cluster;

    public WorkerMetrics(Topics topics, Health health) {
        SharedTopics shared = SharedTopics.of(topics);
        studies = new StudyMetrics(this, List.of(shared.studies(), shared.parts(), shared.pieces(), shared.control()));
        cluster = new ClusterMetrics(this, topics);
        for (ErrorCode error : ErrorCode.values()) {
            errors.put(
                    error.code(),
                    counter(
                            "request.errors",
                            "Committed answers, by the code of their first error",
                            "code",
                            error.code()));
        }
        Stream.concat(Models.all().stream().map(ModelSpec::name), Stream.of(UNKNOWN_MODEL))
                .forEach(model -> {
                    for (String status : STATUSES) {
                        requests.computeIfAbsent(model, unseen -> new HashMap<>())
                                .put(
                                        status,
                                        counter(
                                                "requests",
                                                "Requests whose answer was committed",
                                                "model",
                                                model,
                                                "status",
                                                status));
                    }
                });
        for (String topic : List.of(topics.daily(), topics.runs(), topics.summaries(), topics.deadLetters())) {
            records.put(topic, counter("published.records", "Records committed", "topic", topic));
            bytes.put(
                    topic,
                    counter("published.bytes", "Bytes of the values committed, before compression", "topic", topic));
        }
        gauge("requests.in.flight", "Requests that were read and are not yet answered", inFlight::get);
        gauge("requests.lag", "Offsets of this worker's partitions that are not yet answered, read or not", lag::get);
        gauge("ready", "1 while the worker is in its group and Kafka answers", () -> health.isReady() ? 1 : 0);
        gauge("build.info", "Always 1; the label gives the release", () -> 1, "version", SummaryWriter.ENGINE_VERSION);
        Stream.of(
                        collections,
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
    }

    /** Closing what this returns takes the client's series away again. */
    public KafkaClientMetrics bind(KafkaClientMetrics client) {
        client.bindTo(registry);
        return client;
    }

    public StudyMetrics studies() {
        return studies;
    }

    public ClusterMetrics cluster() {
        return cluster;
    }

    public void connected() {
        sessions.increment();
    }

    public void setBacklog(long requestsInFlight, long unread) {
        inFlight.set(requestsInFlight);
        lag.set(requestsInFlight + unread);
    }

    /** A negative {@code queuedMillis} is not known, and Micrometer leaves it out. */
    public void computed(long queuedMillis, long computeNanos) {
        queueTime.record(queuedMillis, TimeUnit.MILLISECONDS);
        computeTime.record(computeNanos, TimeUnit.NANOSECONDS);
    }

    /** The same goes for {@code ageMillis}. */
    public void answered(Answer answer, Progress work, long ageMillis) {
        if (!answer.isCancelled()) {
            answerTime.record(ageMillis, TimeUnit.MILLISECONDS);
        }
        if (!answer.problems().isEmpty()) {
            requireNonNull(errors.get(answer.problems().get(0).code())).increment();
        }
        Map<String, Counter> ofModel = requireNonNull(requests.get(requireNonNullElse(answer.model(), UNKNOWN_MODEL)));
        requireNonNull(ofModel.get(
                        answer.isCancelled() ? CANCELLED : answer.status().toString()))
                .increment();
        runs.increment((double) work.acceptedRuns());
        days.increment((double) work.simulatedDays());
    }

    public void published(String topic, long recordCount, long byteCount) {
        requireNonNull(records.get(topic)).increment((double) recordCount);
        requireNonNull(bytes.get(topic)).increment((double) byteCount);
    }

    public void committed(Duration took) {
        committed.increment();
        publishTime.record(took);
    }

    public void aborted() {
        aborted.increment();
    }

    public void abandoned() {
        abandoned.increment();
    }

    String scrape() {
        return registry.scrape();
    }

    @Override
    public void close() {
        collections.close();
        registry.close();
    }

    private static PrometheusMeterRegistry newRegistry() {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        registry.config()
                .meterFilter(MeterFilter.deny(
                        meter -> BADLY_NAMED.matcher(meter.getName()).matches()));
        return registry;
    }

    private Counter transactions(String result) {
        return counter(
                "transactions", "Transactions; an abandoned one was left for the broker to settle", "result", result);
    }

    Counter counter(String name, String meaning, String... tags) {
        return Counter.builder("epistream." + name)
                .description(meaning)
                .tags(tags)
                .register(registry);
    }

    void gauge(String name, String meaning, Supplier<Number> value, String... tags) {
        Gauge.builder("epistream." + name, value)
                .description(meaning)
                .tags(tags)
                .register(registry);
    }

    private Timer timer(String name, String meaning) {
        return Timer.builder("epistream." + name)
                .description(meaning)
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }
}
