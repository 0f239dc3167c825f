package io.epistream.protocol.client;

import io.epistream.protocol.Results;
import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.kafka.Admins;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.protocol.kafka.Replicas;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.Identity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Submits requests and reads their results. One client can serve many threads.
 *
 * <pre>{@code
 * try (EpistreamClient client = EpistreamClient.connect("localhost:9092")) {
 *     Submission job = client.submit(ScenarioRequest.flexible().days(365), Duration.ofSeconds(30));
 *     job.days().forEach(day -> System.out.println(day.get("infected")));
 *     Summary summary = job.summary().get();
 * }
 * }</pre>
 *
 * <p>Each method throws {@link EpistreamException} if Kafka can't be reached or refuses.
 */
public final class EpistreamClient implements AutoCloseable {
    /** How long to wait for Kafka itself, unless {@code default.api.timeout.ms} says otherwise. */
    private static final int PATIENCE_MILLIS = 10_000;

    /** How soon added partitions are used. Kafka's default is five minutes. */
    private static final int METADATA_AGE_MILLIS = 5_000;

    /** For questions to Kafka that we can do without, such as why something timed out. */
    private static final Duration SHORT_PATIENCE = Duration.ofSeconds(3);

    private final Map<String, Object> settings;
    private final Topics topics;
    private final Duration patience;
    private final ProgressFeed progress;
    private @Nullable Sender sender;
    private @Nullable Inbox inbox;
    private volatile boolean isClosed;

    private EpistreamClient(Map<String, ?> settings, Topics topics) {
        Map<String, Object> all = new HashMap<>(settings);
        all.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, METADATA_AGE_MILLIS);
        this.settings = Map.copyOf(all);
        this.topics = topics;
        Object millis = this.settings.getOrDefault(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
        patience = Duration.ofMillis(Long.parseLong(millis.toString().strip()));
        progress = new ProgressFeed(this::reader, topics.progress());
    }

    public static EpistreamClient connect(String bootstrapServers) {
        return connect(Map.of(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers), Topics.DEFAULT);
    }

    /** Takes any Kafka client settings, such as those for TLS and SASL. */
    public static EpistreamClient connect(Map<String, ?> settings, Topics topics) {
        return new EpistreamClient(settings, topics);
    }

    /**
     * Returns once Kafka has the request.
     *
     * @param timeout how long to wait for its results
     */
    public Submission submit(ScenarioRequest request, Duration timeout) {
        return submitAll(List.of(request), timeout).get(0);
    }

    /** Submits several requests together, which is quicker than one by one. */
    public synchronized List<Submission> submitAll(List<ScenarioRequest> requests, Duration timeout) {
        return explained(() -> inbox().expect(() -> send(requests), timeout));
    }

    /** Sends requests without following their results, and returns the {@code ref} of each. */
    public synchronized List<String> send(List<ScenarioRequest> requests) {
        return explained(() -> refsOf(sender().send(requests)));
    }

    /** Kafka takes or refuses each request on its own, and one that was taken must not be sent again. */
    private List<String> refsOf(List<Future<RecordMetadata>> sent) throws InterruptedException {
        List<String> refs = new ArrayList<>();
        List<Integer> unsent = new ArrayList<>();
        ExecutionException failure = null;
        for (int i = 0; i < sent.size(); i++) {
            try {
                RecordMetadata place = sent.get(i).get();
                refs.add(Identity.ref(place.partition(), place.offset()));
            } catch (ExecutionException e) {
                failure = e;
                unsent.add(i + 1);
            }
        }
        if (failure == null) {
            return refs;
        }
        String cause = explain(failure)
                + (KafkaFailure.isTimeout(failure)
                        ? ". A request that timed out may have been taken all the same"
                        : "");
        throw new EpistreamException(
                refs.isEmpty()
                        ? cause
                        : "Kafka took %d of the %d requests, and they will run, but not those numbered %s from 1: %s"
                                .formatted(refs.size(), sent.size(), unsent, cause),
                failure);
    }

    /** The summary of every answered request with this id, oldest first. This reads the whole summaries topic. */
    public List<Summary> findSummaries(String id) {
        return search(archive -> archive.summaries(id));
    }

    /** The results of the request with this id and {@code ref}, or of the latest with this id if {@code ref} is null. */
    public Optional<Results> findResults(String id, @Nullable String ref) {
        return search(archive -> archive.results(id, ref));
    }

    /**
     * The summaries of those of these requests that are answered, by {@code ref}. This reads the whole summaries topic.
     *
     * @param wait how long to wait after that for the others; it may be zero
     */
    public Map<String, Summary> awaitSummaries(Collection<String> refs, Duration wait) {
        return search(archive -> archive.summaries(Set.copyOf(refs), 0, wait));
    }

    /**
     * The latest progress of every unanswered request that a worker has reported on in the last minute, the running ones
     * first. A request that is quick, or that no worker has read, is not among them.
     */
    public List<StudyProgress> findProgress() {
        return explained(() -> {
            try (ResultReader reader = reader()) {
                return UnderWay.find(reader, topics.progress());
            }
        });
    }

    /**
     * Asks the workers to give these requests up, and returns once Kafka has that. Each summary then has the status
     * {@code failed} and the code {@code cancelled}, unless its request finished first.
     *
     * @throws IllegalArgumentException if one is not the {@code ref} of a request that exists; none is then cancelled
     */
    public void cancel(String... refs) {
        List<Cancel> cancels = Stream.of(refs)
                .map(ref -> Cancel.ofRef(ref)
                        .orElseThrow(() -> new IllegalArgumentException(
                                Text.quote(ref) + " is no ref, which is a partition and an offset, as in 3-17")))
                .toList();
        Optional<Cancel> unknown = explained(() -> {
            try (ResultReader reader = reader()) {
                // With a producer of its own, a refusal can't touch the one that sends requests.
                return new Canceller(reader, topics, patience)
                        .send(cancels, () -> Sender.newProducer(settings, patience));
            }
        });
        if (unknown.isPresent()) {
            throw new IllegalArgumentException("no request on " + topics.requests() + " has the ref "
                    + unknown.get().ref() + ", so nothing was cancelled");
        }
    }

    /** Submissions that still wait fail. Their requests stay on the topic. */
    @Override
    public synchronized void close() {
        isClosed = true;
        progress.close();
        if (inbox != null) {
            inbox.close();
        }
        if (sender != null) {
            sender.close();
        }
    }

    private <T> T search(Function<Archive, T> query) {
        return explained(() -> {
            try (ResultReader reader = reader()) {
                return query.apply(new Archive(reader));
            }
        });
    }

    private ResultReader reader() {
        if (isClosed) {
            throw new IllegalStateException("the client is closed");
        }
        return new ResultReader(settings, topics, patience);
    }

    /** One that failed is replaced, as its cause may have passed. */
    private Inbox inbox() {
        if (inbox == null || inbox.hasEnded()) {
            ResultReader reader = reader();
            Admin admin = null;
            try {
                admin = Admins.create(settings, SHORT_PATIENCE);
                inbox = new Inbox(reader, admin, topics, progress, failure -> KafkaFailure.explain(failure, settings));
            } catch (RuntimeException e) {
                reader.close();
                Utils.closeQuietly(admin, "the admin client");
                throw e;
            }
        }
        return inbox;
    }

    private Sender sender() {
        if (sender == null) {
            // A producer would have the broker create a missing topic, with too few partitions to scale on.
            try (ResultReader reader = reader()) {
                reader.partitionsOf(topics.requests());
            }
            sender = new Sender(settings, topics.requests(), patience);
        }
        return sender;
    }

    private <T> T explained(Callable<T> call) {
        try {
            return call.call();
        } catch (EpistreamException | IllegalStateException e) {
            throw e;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new EpistreamException("interrupted while waiting for Kafka", e);
        } catch (Exception | LinkageError e) {
            throw new EpistreamException(explain(e), e);
        }
    }

    /** A timeout is all that Kafka's clients say of a partition that lacks a leader or replicas. */
    private String explain(Throwable failure) {
        if (KafkaFailure.isTimeout(failure)) {
            Admin admin = Admins.create(settings, SHORT_PATIENCE);
            try {
                Optional<String> obstacle = Replicas.findObstacle(
                        admin,
                        List.of(
                                topics.requests(),
                                topics.summaries(),
                                topics.daily(),
                                topics.runs(),
                                topics.control()));
                if (obstacle.isPresent()) {
                    return "Kafka is there, but " + obstacle.get();
                }
            } finally {
                admin.close(Duration.ZERO);
            }
        }
        return KafkaFailure.explain(failure, settings);
    }
}
