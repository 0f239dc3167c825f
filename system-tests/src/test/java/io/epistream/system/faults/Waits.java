package io.epistream.system.faults;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Which requests wait for their summaries, and for how long. A request's ticket is the time at which it was sent. */
final class Waits {
    /**
     * @param silence with requests waiting, and no summary for any
     * @param ofOneRequest from sending it to reading its summary
     */
    record Longest(Duration silence, Duration ofOneRequest) {
        @Override
        public String toString() {
            return "no answer for %.1f s, and none to one request for %.1f s"
                    .formatted(silence.toMillis() / 1e3, ofOneRequest.toMillis() / 1e3);
        }

        Longest max(Longest other) {
            return new Longest(
                    silence.compareTo(other.silence) > 0 ? silence : other.silence,
                    ofOneRequest.compareTo(other.ofOneRequest) > 0 ? ofOneRequest : other.ofOneRequest);
        }
    }

    private final long origin = System.nanoTime();
    private final TreeSet<Long> waiting = new TreeSet<>();
    private final Map<String, Long> tickets = new HashMap<>();

    /** A summary can be read before its request is acknowledged. */
    private final Map<String, Long> unclaimed = new HashMap<>();

    private long lastTicket;
    private long lastAnswer;
    private long silence;
    private long ofOneRequest;

    long now() {
        return System.nanoTime() - origin;
    }

    synchronized long sent() {
        lastTicket = Math.max(lastTicket + 1, now());
        waiting.add(lastTicket);
        return lastTicket;
    }

    synchronized void acknowledged(long ticket, String ref) {
        Long answeredAt = unclaimed.remove(ref);
        if (answeredAt == null) {
            tickets.put(ref, ticket);
        } else {
            end(ticket, answeredAt);
        }
    }

    synchronized void answered(String ref) {
        long now = now();
        if (!waiting.isEmpty()) {
            silence = Math.max(silence, now - Math.max(lastAnswer, waiting.first()));
        }
        lastAnswer = now;
        Long ticket = tickets.remove(ref);
        if (ticket == null) {
            unclaimed.put(ref, now);
        } else {
            end(ticket, now);
        }
    }

    private void end(long ticket, long answeredAt) {
        waiting.remove(ticket);
        ofOneRequest = Math.max(ofOneRequest, answeredAt - ticket);
    }

    synchronized boolean isWaiting(long ticket) {
        return waiting.contains(ticket);
    }

    synchronized int waitingSince(long time) {
        return waiting.headSet(time).size();
    }

    synchronized Set<String> someUnanswered() {
        return tickets.keySet().stream().sorted().limit(20).collect(Collectors.toSet());
    }

    /** Once all is acknowledged: those that were read twice, even if the topic holds them once by now. */
    synchronized Set<String> surplus() {
        return new HashSet<>(unclaimed.keySet());
    }

    /** Since the last call. */
    synchronized Longest takeLongest() {
        Longest longest = new Longest(Duration.ofNanos(silence), Duration.ofNanos(ofOneRequest));
        silence = 0;
        ofOneRequest = 0;
        return longest;
    }
}
