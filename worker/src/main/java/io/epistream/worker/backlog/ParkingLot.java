package io.epistream.worker.backlog;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A lane's jobs that have stepped aside. Those with one id leave in the order in which they came. */
final class ParkingLot {
    private final Map<String, Deque<Job>> byId = new HashMap<>();
    private final Map<Long, Job> byOffset = new HashMap<>();
    private final Set<Job> answered = new LinkedHashSet<>();
    private int size;
    private long bytes;

    void addLast(Job job) {
        enter(job).addLast(job);
    }

    void addFirst(Job job) {
        enter(job).addFirst(job);
    }

    private Deque<Job> enter(Job job) {
        job.isParked = true;
        size++;
        bytes += job.inputBytes;
        byOffset.put(job.offset(), job);
        if (job.state == Job.State.ANSWERED) {
            answered.add(job);
        }
        return byId.computeIfAbsent(job.id(), id -> new ArrayDeque<>(1));
    }

    void remove(Job job) {
        job.isParked = false;
        size--;
        bytes -= job.inputBytes;
        byOffset.remove(job.offset(), job);
        answered.remove(job);
        byId.computeIfPresent(job.id(), (id, jobs) -> jobs.remove(job) && jobs.isEmpty() ? null : jobs);
    }

    void noteAnswered(Job job) {
        answered.add(job);
    }

    /** One whose answer can be published; null if there is none. */
    @Nullable
    Job ready() {
        return answered.isEmpty()
                ? null
                : answered.stream().filter(this::isFirst).findFirst().orElse(null);
    }

    /** Whether no job with its id is parked ahead of it. */
    boolean isFirst(Job job) {
        Deque<Job> same = size == 0 ? null : byId.get(job.id());
        return same == null || job.equals(same.peek());
    }

    Stream<Job> withId(String id) {
        return Stream.ofNullable(byId.get(id)).flatMap(Deque::stream);
    }

    Set<String> ids() {
        return byId.keySet();
    }

    @Nullable
    Job at(long offset) {
        return byOffset.get(offset);
    }

    Stream<Job> all() {
        return byId.values().stream().flatMap(Deque::stream);
    }

    int size() {
        return size;
    }

    long bytes() {
        return bytes;
    }
}
