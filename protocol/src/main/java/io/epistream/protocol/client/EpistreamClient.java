package io.epistream.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.Results;
import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.RequestId;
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
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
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

    private final Map<String, Object> settings;
    private final Topics topics;
    private final Duration patience;
    private final ProgressFeed progress;
    private @Nullable Producer<byte[], byte[]> producer;
    private @Nullable Inbox inbox;
    private volatile boolean isClosed;

    private EpistreamClient(Map<String, ?> settings, Topics topics) {
        this.settings = Map.copyOf(settings);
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
        return explained(() -> {
            List<Future<RecordMetadata>> sent = requests.stream()
                    .map(request -> producer().send(record(request)))
                    .toList();
            return refsOf(sent);
        });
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
        String cause = KafkaFailure.explain(failure, settings);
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
                return new Canceller(reader, topics, patience).send(cancels, this::newProducer);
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
        if (producer != null) {
            producer.close(patience);
        }
    }

    private <T> T search(Function<Archive, T> query) {
        return explained(() -> {
            try (ResultReader reader = reader()) {
                return query.apply(new Archive(reader));
            }
        });
    }

    private ProducerRecord<byte[], byte[]> record(ScenarioRequest request) {
        String id = RequestId.statedIn(request.toJson());
        return new ProducerRecord<>(
                topics.requests(),
                id == null ? null : id.getBytes(UTF_8),
                request.toJson().getBytes(UTF_8));
    }

    private ResultReader reader() {
        if (isClosed) {
            throw new IllegalStateException("the client is closed");
        }
        return new ResultReader(settings, topics, patience);
    }

    private Inbox inbox() {
        if (inbox == null) {
            ResultReader reader = reader();
            try {
                inbox = new Inbox(reader, progress, patience);
            } catch (RuntimeException e) {
                reader.close();
                throw e;
            }
        }
        return inbox;
    }

    private Producer<byte[], byte[]> producer() {
        if (producer == null) {
            // A producer would have the broker create a missing topic, with too few partitions to scale on.
            try (ResultReader reader = reader()) {
                reader.partitionsOf(topics.requests());
            }
            producer = newProducer();
        }
        return producer;
    }

    private Producer<byte[], byte[]> newProducer() {
        Map<String, Object> config = new HashMap<>(settings);
        config.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
        config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 0);
        // On a new topic, a second batch can overtake the first, which is then never taken (KAFKA-15591).
        config.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
        config.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, patience.toMillis());
        if (!config.containsKey(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG)
                && !config.containsKey(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG)) {
            // Results are held back while a send waits, which Kafka's defaults would allow for two minutes.
            config.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) patience.toMillis());
            config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, (int)
                    Math.min(Integer.MAX_VALUE, 3 * patience.toMillis()));
        }
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    private <T> T explained(Callable<T> call) {
        try {
            return call.call();
        } catch (EpistreamException | IllegalStateException e) {
            throw e;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new EpistreamException("interrupted while waiting for Kafka", e);
        } catch (Exception e) {
            throw new EpistreamException(KafkaFailure.explain(e, settings), e);
        }
    }
}
