package io.epistream.cli.doctor;

import io.epistream.protocol.json.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Whether requests wait, and whether they are being answered.
 *
 * @param before the requests topic's partitions at the first look
 * @param after the same at the second
 */
record LagCheck(List<Position> before, List<Position> after, Duration between) {

    long waiting() {
        return after.stream().mapToLong(Position::lag).sum();
    }

    /** @param parked how many partitions of the studies topic have a lag */
    List<Finding> findings(long parked, boolean hasWorkers) {
        List<Finding> findings = new ArrayList<>();
        long deleted = after.stream()
                .mapToLong(now -> Math.max(0, now.start() - now.committed().orElse(now.start())))
                .sum();
        if (deleted > 0) {
            findings.add(Finding.fault(
                    "up to " + Words.count(deleted, "request") + " went from the topic unanswered",
                    "Their senders must submit them again. Raise the topic's retention.ms and retention.bytes."));
        }
        List<Integer> past = after.stream()
                .filter(now -> now.committed().orElse(0) > now.end())
                .map(now -> now.partition().partition())
                .toList();
        if (!past.isEmpty()) {
            findings.add(Finding.fault(
                    "the workers' offset is past the end of " + Words.named("partition", past)
                            + ": the topic was remade or lost records, and new requests can be skipped",
                    "Start a worker before more are sent. If this stays, stop the workers and set those partitions'"
                            + " offsets with `kafka-consumer-groups.sh --reset-offsets --to-earliest`."));
        }
        String studies = parked == 0 ? "" : "; long studies are parked on " + Words.count(parked, "partition");
        String queue =
                waiting() == 0 ? "no request is waiting" : "about " + Words.count(waiting(), "request") + " unanswered";
        long answered = committed(after) - committed(before);
        if (waiting() > 0 && !hasWorkers) {
            findings.add(Finding.warning(queue + studies, "A worker answers them when it starts."));
        } else if (answered <= 0 && before.stream().anyMatch(then -> then.lag() > 1)) {
            // A lone request may well be running. One with another behind it would have been parked.
            findings.add(Finding.warning(
                    queue + ", and none was answered in " + Words.time(between) + studies,
                    "If nothing above explains it, `epistream status` shows any long study that they are behind,"
                            + " and the workers' logs the rest."));
        }
        String pace = waiting() == 0 || answered <= 0
                ? ""
                : ", with " + Text.count(answered) + " answered in " + Words.time(between);
        return Finding.orWell(findings, queue + pace + studies);
    }

    private static long committed(List<Position> positions) {
        return positions.stream()
                .mapToLong(position -> position.committed().orElse(position.start()))
                .sum();
    }
}
