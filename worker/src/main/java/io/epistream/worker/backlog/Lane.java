package io.epistream.worker.backlog;

import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The jobs of one partition, in offset order, and the memory that they hold. */
final class Lane {
    final TopicPartition partition;
    private final Deque<Job> jobs = new ArrayDeque<>();
    private final Deque<Job> waiting = new ArrayDeque<>();
    long inputBytes;
    long answerBytes;
    /** Where the consumer will read next. Transaction markers and aborted requests move it without making a job. */
    long position = -1;
    /** The offset in the latest transaction. */
    long offsetSent = -1;

    Lane(TopicPartition partition) {
        this.partition = partition;
    }

    void add(Job job) {
        jobs.add(job);
        waiting.add(job);
        inputBytes += job.inputBytes;
    }

    @Nullable
    Job head() {
        return jobs.peek();
    }

    /** The head always starts, as nothing else can free the lane's memory. */
    boolean canStart(long answerShare) {
        return !waiting.isEmpty() && (answerBytes < answerShare || waiting.size() == jobs.size());
    }

    Job start() {
        return waiting.remove();
    }

    Job removeHead() {
        Job job = jobs.remove();
        inputBytes -= job.inputBytes;
        answerBytes -= job.answerBytes();
        return job;
    }

    void restoreHead(Job job) {
        jobs.addFirst(job);
        inputBytes += job.inputBytes;
        answerBytes += job.answerBytes();
    }

    /** The first offset that has not been handed over for publishing. */
    long nextOffset() {
        return jobs.isEmpty() ? position : jobs.element().request().offset();
    }

    int size() {
        return jobs.size();
    }

    void discard() {
        jobs.forEach(Job::discard);
    }
}
