package io.epistream.worker.publish;

import io.epistream.protocol.Status;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Engine;
import io.epistream.worker.backlog.Job;
import io.epistream.worker.backlog.Move;
import io.epistream.worker.backlog.Outbox;
import io.epistream.worker.monitor.WorkerMetrics;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes finished answers with their offsets, in short transactions. It runs on the polling thread between polls,
 * so no partition can be revoked under a transaction; the broker refuses the offsets of one that was lost.
 */
public final class Publisher {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);
    private static final Duration WAIT_FOR_NEXT = Duration.ofMillis(5);
    private static final List<Class<? extends Throwable>> CONTENT_FAULTS = List.of(
            RecordTooLargeException.class,
            RecordBatchTooLargeException.class,
            InvalidRecordException.class,
            InvalidTimestampException.class,
            CorruptRecordException.class);

    private final Clients clients;
    private final Outbox outbox;
    private final Engine engine;
    private final Envelopes envelopes;
    private final ParkedRecords parked;
    private final Suspects suspects;
    private final BooleanSupplier confirmsTopics;
    private final WorkerMetrics metrics;

    public Publisher(
            Clients clients,
            Outbox outbox,
            Engine engine,
            Envelopes envelopes,
            ParkedRecords parked,
            Suspects suspects,
            BooleanSupplier confirmsTopics,
            WorkerMetrics metrics) {
        this.clients = clients;
        this.outbox = outbox;
        this.engine = engine;
        this.envelopes = envelopes;
        this.parked = parked;
        this.suspects = suspects;
        this.confirmsTopics = confirmsTopics;
        this.metrics = metrics;
    }

    /**
     * Makes one transaction, if there is anything to put in it. Returns false if Kafka refused its content.
     *
     * @throws KafkaException if the clients are of no more use
     */
    public boolean publish() throws InterruptedException {
        if (!outbox.hasSomethingToCommit()) {
            return true;
        }
        Batch batch = new Batch();
        try {
            clients.producer().beginTransaction();
            fill(batch);

            clients.producer()
                    .sendOffsetsToTransaction(
                            outbox.takeOffsets(), clients.consumer().groupMetadata());
            // Only now: if the topic is deleted any later, Kafka deletes these offsets with it.
            if (!confirmsTopics.getAsBoolean()) {
                throw new CommitFailedException("a topic has changed");
            }
            clients.producer().commitTransaction();
        } catch (KafkaException | IllegalStateException failure) {
            // The producer reports some earlier failures as an illegal state.
            return recover(batch, failure);
        }
        suspects.forget(batch.moves());
        outbox.finish(batch.moves());
        batch.reportTo(metrics);
        return true;
    }

    /**
     * Writes parked requests to a studies topic that was remade. The bookmarks bring the group's fencing with them.
     * Returns false if the group has changed, and it must be tried again after a poll.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    public boolean parkAgain(List<Outbox.Parked> lots) {
        Producer<byte[], byte[]> producer = clients.producer();
        try {
            producer.beginTransaction();
            lots.forEach(lot -> lot.requests().forEach(request -> producer.send(parked.write(request))));
            // Sending makes the producer learn the new topic's id. Offsets would be tried with the old one until they
            // time out.
            producer.flush();
            producer.sendOffsetsToTransaction(
                    lots.stream().collect(Collectors.toMap(Outbox.Parked::partition, Outbox.Parked::bookmark)),
                    clients.consumer().groupMetadata());
            producer.commitTransaction();
            return true;
        } catch (KafkaException | IllegalStateException failure) {
            if (!recover(new Batch(), failure)) {
                throw new KafkaException("Kafka refused the parked requests", failure);
            }
            return false;
        }
    }

    /** Takes answers until none is ready or about to be, or the batch is full. */
    private void fill(Batch batch) throws InterruptedException {
        boolean hasWaited = false;
        while (batch.hasRoom()) {
            Move move = outbox.take(next -> batch.moves().isEmpty() || !suspects.contains(next));
            if (move != null) {
                // Before anything can fail, so that it is put back.
                batch.add(move, suspects.contains(move.job()));
                send(batch, move);
            } else if (!hasWaited && outbox.expectsMove()) {
                outbox.awaitMove(WAIT_FOR_NEXT);
            } else {
                return;
            }
            hasWaited = move == null;
        }
    }

    /** What is still worth sending for the job. */
    private Answer answerFor(Job job) {
        return switch (suspects.resort(job)) {
            case WHOLE_ANSWER -> job.answer();
            case FAILURE_IN_ITS_PLACE -> failure(job);
            case BARE_FAILURE -> failure(job).terse();
            case NOTHING -> throw new Unpublishable(job.ref(), suspects.cause(job));
        };
    }

    private Answer failure(Job job) {
        return job.answer().status() == Status.SUCCEEDED
                ? engine.unpublishable(
                        job.ref(), job.request().key(), job.request().value(), suspects.cause(job))
                : job.answer();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    private void send(Batch batch, Move move) {
        Job job = move.job();
        if (move.kind() != Move.Kind.ANSWER) {
            clients.producer()
                    .send(
                            move.kind() == Move.Kind.PARK
                                    ? parked.write(job.toParked())
                                    : parked.tombstone(job.request()));
        }
        if (move.kind() == Move.Kind.PARK) {
            return;
        }
        Answer answer = answerFor(job);
        batch.noteAnswer(job, answer);
        if (answer.isCancelled()) {
            LOG.info("request {} was cancelled", job.ref());
        } else if (answer.status() == Status.FAILED) {
            LOG.warn(
                    "request {} failed: {}",
                    job.ref(),
                    Text.printable(answer.problems().get(0).toString()));
        }
        envelopes.wrap(
                job,
                answer,
                suspects.resort(job) == Suspects.Resort.BARE_FAILURE,
                topic -> batch.partitionsOf(topic, clients.producer()),
                record -> {
                    clients.producer().send(record);
                    batch.count(record);
                });
    }

    private boolean recover(Batch batch, RuntimeException failure) {

        String cause = clients.explain(failure);
        boolean isContent = KafkaFailure.isCausedBy(failure, CONTENT_FAULTS);
        // From here on the backlog owns the jobs again, and frees their memory if the session ends.
        outbox.putBack(batch.moves(), isContent);
        boolean isTimeout = KafkaFailure.isTimeout(failure);
        if (isContent) {
            suspects.accuse(batch.jobs(), cause);
        } else if (batch.isLarge() && (isTimeout || batch.age().compareTo(clients.transactionTimeout()) > 0)) {
            suspects.accuse(
                    batch.jobs(),
                    "they take too long for one transaction; ask for fewer, or raise transaction.timeout.ms and max.block.ms");
        }
        // Only after these two is it certain that nothing was committed. A commit that timed out may have gone
        // through, so it must not be aborted: new clients wait until it is settled, and read on from there.
        if (!isContent && !KafkaFailure.isCausedBy(failure, List.of(CommitFailedException.class))) {
            metrics.abandoned();
            throw new KafkaException("a transaction failed", failure);
        }
        LOG.info(
                "aborting a transaction of {} requests, to try again: {}",
                batch.jobs().size(),
                isContent ? cause : "the group or a topic has changed");
        metrics.aborted();
        try {
            clients.abortTransaction();
        } catch (IllegalStateException e) {
            throw new KafkaException("a transaction could not be aborted", e);
        }
        return !isContent;
    }
}
