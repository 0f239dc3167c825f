package io.epistream.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.support.Audit;
import io.epistream.system.support.Cluster;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Network;
import io.epistream.system.support.Program;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded faults against worker processes and three brokers, while requests flow. docs/reliability.md has the long run. */
@Order(1)
class FaultsIT {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int REQUESTS_A_FAULT = Integer.getInteger("requests", 250);
    private static final List<Fault> KINDS = System.getProperty("kinds") == null
            ? List.of(Fault.values())
            : Stream.of(System.getProperty("kinds").split(",", -1))
                    .map(Fault::valueOf)
                    .toList();
    private static final int ROUNDS = Integer.getInteger("rounds", 1);

    /** How often each fault of links comes in a round. They start no process, and so cost least. */
    private static final int LINKS = Integer.getInteger("links", 1);

    private static final boolean SINGLY = Boolean.getBoolean("singly");

    /** No fault begins after this. */
    private static final Duration LONGEST = Duration.ofMinutes(Long.getLong("minutes", 24 * 60));

    private final long started = System.nanoTime();
    private final Random random = new Random(SEED);
    private final List<List<Fault>> steps =
            Stream.generate(this::round).limit(ROUNDS).flatMap(List::stream).toList();
    private final List<Fault> faults = new ArrayList<>();
    private final Map<Fault, Waits.Longest> longest = new EnumMap<>(Fault.class);
    private final Vitals vitals = new Vitals();

    /** Kept near the least that gets shared, as these studies would otherwise be most of the computing. */
    private int studyRuns = 24;

    @Test
    void everyRequestIsAnsweredOnceAndWhole(@TempDir Path folder) {
        Program.require("a second loopback address", Network.isPossible());
        try (Cluster cluster = new Cluster(folder);
                Network network = cluster.network();
                Deployment kafka = new Deployment(cluster.address(), 4)) {
            int sent = inflictFaults(cluster, network, kafka);
            Audit audit = Audit.of(kafka);
            longest.forEach((fault, waits) ->
                    say("%s, %d times: %s".formatted(fault, Collections.frequency(faults, fault), waits)));
            vitals.toString().lines().forEach(this::say);
            say("%d requests (%d cancelled), %d faults, %d result records, %d violations"
                    .formatted(
                            audit.requests(),
                            audit.cancelled(),
                            faults.size(),
                            audit.records(),
                            audit.violations().size()));
            assertThat(audit.violations()).isEmpty();
            assertThat(audit.requests()).isEqualTo(sent).isGreaterThan(REQUESTS_A_FAULT * faults.size());
            assertThat(vitals.rising()).as(vitals::toString).isEmpty();
        }
    }

    private List<List<Fault>> round() {
        List<Fault> round = KINDS.stream()
                .flatMap(kind -> Collections.nCopies(kind.hitsLinks() ? LINKS : 1, kind).stream())
                .toList();
        return SINGLY ? Fault.singly(round, random) : Fault.inPairs(round, random);
    }

    /** Returns how many requests were sent. */
    private int inflictFaults(Cluster cluster, Network network, Deployment kafka) {
        Fleet fleet = new Fleet(kafka, network, random);
        cluster.start();
        fleet.growTo(2);
        fleet.awaitAtWork();
        try (Traffic traffic = new Traffic(kafka, SEED)) {
            Saboteur saboteur = new Saboteur(cluster, network, kafka, fleet, traffic, random);
            for (List<Fault> step : steps) {
                if (elapsed().compareTo(LONGEST) > 0) {
                    break;
                }
                shareAStudy(fleet, traffic);
                say("%d requests sent; %s".formatted(traffic.sent(), step));
                saboteur.inflict(step, REQUESTS_A_FAULT * step.size());
                faults.addAll(step);
                cluster.awaitInSync(kafka.admin);
                fleet.awaitAtWork();
                traffic.awaitAnswers();
                fleet.assertAlive();
                Waits.Longest waits = traffic.takeLongestWaits();
                step.forEach(fault -> longest.merge(fault, waits, Waits.Longest::max));
                Map<Vitals.Sign, Long> sample = Vitals.of(fleet.veteran());
                vitals.add(sample);
                say("  %s; %s".formatted(waits, new EnumMap<>(sample)));
            }
            traffic.finish();
            return traffic.sent();
        }
    }

    /** Returns once a worker has lent out a part, so that the fault finds a study's owner or its helper. */
    private void shareAStudy(Fleet fleet, Traffic traffic) {
        String offered = "epistream_parts_total{event=\"offered\"}";
        double before = fleet.metric(offered);
        studyRuns = Math.max(10, studyRuns * 9 / 10);
        while (true) {
            BooleanSupplier isAnswered = traffic.sendSlowStudy(studyRuns);
            Program.eventually()
                    .alias("a shared study")
                    .pollDelay(Duration.ofMillis(400))
                    .pollInterval(Duration.ofMillis(250))
                    .until(() -> isAnswered.getAsBoolean() || fleet.metric(offered) > before);
            if (fleet.metric(offered) > before) {
                return;
            }
            // It was over before sharing could pay.
            studyRuns += studyRuns / 2;
            assertThat(studyRuns).as("the runs of a study that is not shared").isLessThan(2000);
        }
    }

    private Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - started);
    }

    private void say(String line) {
        System.out.printf("seed %d, %d s: %s%n", SEED, elapsed().toSeconds(), line);
    }
}
