package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.support.Audit;
import io.epistream.system.support.Cluster;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded faults against worker processes and three brokers, while requests flow. docs/reliability.md has the long run. */
class FaultsIT {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int REQUESTS = Integer.getInteger("requests", 4_000);
    private static final int FAULTS = Integer.getInteger("faults", Fault.values().length);

    private enum Fault {
        KILL_WORKER,
        KILL_WORKER_IN_A_TRANSACTION,
        STOP_WORKER,
        STOP_WORKER_IN_A_COMMIT,
        FREEZE_WORKER,
        SCALE_ONE_FOUR_ONE,
        KILL_BROKER,
        RESTART_CLUSTER
    }

    private final Random random = new Random(SEED);
    private final List<Program> workers = new ArrayList<>();
    private Cluster cluster;
    private Deployment kafka;
    private int sent;

    @Test
    void everyRequestIsAnsweredOnceAndWhole(@TempDir Path folder) {
        List<Fault> faults = new ArrayList<>(IntStream.range(0, FAULTS)
                .mapToObj(i -> Fault.values()[i % Fault.values().length])
                .toList());
        Collections.shuffle(faults, random);
        long started = System.nanoTime();
        try (Cluster brokers = new Cluster(folder);
                Deployment deployment = new Deployment(brokers.address(), 4)) {
            cluster = brokers;
            kafka = deployment;
            scaleTo(2);
            cluster.start();
            for (Fault fault : faults) {
                scaleTo(2);
                // A worker that was just killed is still a member, so the count alone doesn't show that both are at
                // work.
                workers.forEach(worker -> worker.awaitText("took the partitions"));
                kafka.awaitWorkers(2);
                System.out.printf(
                        "seed %d, %d s, %d requests sent: %s%n",
                        SEED, (System.nanoTime() - started) / 1_000_000_000, sent, fault);
                startStudy();
                inflict(fault, workers.get(random.nextInt(2)));
                assertThat(workers)
                        .as("workers that no fault was meant to end")
                        .allSatisfy(worker ->
                                assertThat(worker.isAlive()).as(worker::all).isTrue());
            }
            scaleTo(2);
            Audit audit = Audit.of(kafka);
            System.out.printf(
                    "seed %d: %d requests (%d cancelled), %d faults, %d result records, %d violations, %d s%n",
                    SEED,
                    audit.requests(),
                    audit.cancelled(),
                    FAULTS,
                    audit.records(),
                    audit.violations().size(),
                    (System.nanoTime() - started) / 1_000_000_000);
            assertThat(audit.violations()).isEmpty();
            assertThat(audit.requests()).isEqualTo(sent).isGreaterThanOrEqualTo(REQUESTS);
        }
    }

    private void inflict(Fault fault, Program victim) {
        String moment = random.nextBoolean() ? "sendOffsetsToTransaction" : "commitTransaction";
        switch (fault) {
            case KILL_WORKER, STOP_WORKER -> {
                sendSome();
                end(victim, fault == Fault.KILL_WORKER ? "KILL" : "TERM");
                sendSome();
            }
            case KILL_WORKER_IN_A_TRANSACTION, STOP_WORKER_IN_A_COMMIT -> {
                sendSome();
                TrappedWorker.spring(
                        victim, moment, fault == Fault.STOP_WORKER_IN_A_COMMIT ? "TERM" : "KILL", () -> send(4));
                assertThat(victim.exitCode()).isEqualTo(fault == Fault.STOP_WORKER_IN_A_COMMIT ? 0 : 137);
                workers.remove(victim);
                sendSome();
            }
            case FREEZE_WORKER -> {
                sendSome();
                TrappedWorker.spring(victim, moment, "STOP", () -> send(4));
                kafka.awaitWorkers(1);
                sendSome();
                kafka.awaitNoLag();
                victim.signal("CONT");
            }
            case SCALE_ONE_FOUR_ONE -> {
                end(victim, "TERM");
                scaleTo(4);
                sendSome();
                // Keeps a backlog there for as long as the workers take to join.
                Program.eventually().until(() -> {
                    send(20);
                    return kafka.hasWorkers(4);
                });
                sendSome();
                List.copyOf(workers.subList(1, 4)).forEach(worker -> end(worker, "TERM"));
            }
            case KILL_BROKER -> {
                sendSome();
                cluster.kill(random.nextInt(Cluster.SIZE));
                sendSome();
                cluster.start();
            }
            case RESTART_CLUSTER -> {
                sendSome();
                cluster.close();
                cluster.start();
                sendSome();
            }
        }
    }

    /** Returns once both workers are computing, so that the fault hits the study's owner or its helper. */
    private void startStudy() {
        Supplier<List<Double>> made = () -> workers.stream()
                .map(worker -> Http.metric(Http.metricsUrl(worker), "epistream_computed_runs_total"))
                .toList();
        List<Double> before = made.get();
        Program.eventually().pollInterval(Duration.ofMillis(100)).until(() -> {
            if (workers.stream().allMatch(worker -> Http.metric(Http.metricsUrl(worker), "epistream_studies{") == 0)) {
                sent++;
                kafka.send(random.nextInt(4), Deployment.slowStudy(someId(), 250));
            }
            List<Double> now = made.get();
            return now.get(0) > before.get(0) && now.get(1) > before.get(1);
        });
    }

    private String someId() {
        return "r" + random.nextInt(REQUESTS);
    }

    private void end(Program worker, String signal) {
        worker.signal(signal);
        assertThat(worker.exitCode()).as(worker::all).isEqualTo(signal.equals("TERM") ? 0 : 137);
        workers.remove(worker);
    }

    private void scaleTo(int count) {
        while (workers.size() < count) {
            workers.add(kafka.startTrappedWorker(Deployment.SHORT_TIMEOUTS, "--threads", "1"));
        }
    }

    /** Twice for each fault. */
    private void sendSome() {
        String study = kafka.send(sent++ % 4, Deployment.slowStudy(someId(), 4 + random.nextInt(40)));
        List<String> others = send((REQUESTS - 1) / (2 * FAULTS) + 1);
        // These are about to start, under way or just done.
        kafka.cancel(study);
        kafka.cancel(others.get(random.nextInt(others.size())));
    }

    private List<String> send(int count) {
        return kafka.send(Stream.generate(() -> kafka.request(sent++ % 4, someRequest()))
                .limit(count)
                .toList());
    }

    /** Ids repeat on purpose. */
    private String someRequest() {
        String start = "{'id':'%s','days':%d,".formatted(someId(), 1 + random.nextInt(80));
        double value = 1 + random.nextDouble();
        int kind = random.nextInt(100);
        if (kind < 1) {
            return start + "'study':{'type':'sweep','axes':[{'path':'pfc','from':0,'to':" + value + ",'step':0.01}]}}";
        }
        if (kind < 5) {
            return start + "'parameters':{'syr':" + value + "}}";
        }
        return start
                + (kind < 15
                        ? "'model':'sirvvd','parameters':{'r':"
                        : kind < 30 ? "'output':{'daily':'series'},'parameters':{'pfc':" : "'parameters':{'pfc':")
                + value + "}}";
    }
}
