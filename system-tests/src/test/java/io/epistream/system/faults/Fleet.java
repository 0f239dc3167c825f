package io.epistream.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Network;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The worker processes. The veteran meets every fault that a process can outlive, and the others come and go. */
final class Fleet {
    /** Shorter than most faults, so that the clients give up during them. */
    private static final Map<String, String> IMPATIENT = Map.of(
            "KAFKA_REQUEST_TIMEOUT_MS", "3000",
            "KAFKA_MAX_BLOCK_MS", "4000",
            "KAFKA_DEFAULT_API_TIMEOUT_MS", "4000",
            "KAFKA_FETCH_MAX_WAIT_MS", "400");

    private final Deployment kafka;
    private final Network network;
    private final Random random;
    private final List<Program> workers = new ArrayList<>();
    private int names;

    Fleet(Deployment kafka, Network network, Random random) {
        this.kafka = kafka;
        this.network = network;
        this.random = random;
    }

    Program veteran() {
        return workers.get(0);
    }

    Program newest() {
        return workers.get(workers.size() - 1);
    }

    String hostOf(Program worker) {
        return host(workers.indexOf(worker));
    }

    private static String host(int place) {
        return place == 0 ? "veteran" : "others";
    }

    /** Half of the time, a new worker has the id of the one before it, and so ends that one's transaction. */
    void growTo(int count) {
        Map<String, String> environment = new HashMap<>(Deployment.SHORT_TIMEOUTS);
        environment.putAll(IMPATIENT);
        names += random.nextInt(2);
        while (workers.size() < count) {
            workers.add(kafka.own(Program.java(
                    List.of(network.jvmOptionFor(host(workers.size()))),
                    TrappedWorker.class,
                    environment,
                    kafka.flags(
                            "--threads", "1", "--metrics-port", "0", "--worker-id", workers.size() + "-" + names))));
        }
    }

    void awaitAtWork() {
        // A worker that was just killed is still a member, so the count alone doesn't show it.
        workers.forEach(worker -> worker.awaitText("took the partitions"));
        kafka.awaitWorkers(workers.size());
    }

    /** All but the veteran. */
    void signalOthers(String signal) {
        workers.stream().skip(1).forEach(worker -> worker.signal(signal));
        awaitEndOfOthers(signal);
    }

    void awaitEndOfOthers(String signal) {
        while (workers.size() > 1) {
            Program worker = workers.remove(1);
            assertThat(worker.exitCode()).as(worker::all).isEqualTo(signal.equals("TERM") ? 0 : 137);
        }
    }

    void assertAlive() {
        assertThat(workers)
                .as("workers that no fault was meant to end")
                .allSatisfy(
                        worker -> assertThat(worker.isAlive()).as(worker::all).isTrue());
    }

    /** Its sum over the workers. */
    double metric(String series) {
        return workers.stream()
                .mapToDouble(worker -> Http.metric(Http.metricsUrl(worker), series))
                .sum();
    }
}
