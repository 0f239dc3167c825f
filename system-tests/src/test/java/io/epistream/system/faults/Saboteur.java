package io.epistream.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.support.Cluster;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Network;
import io.epistream.system.support.Network.Damage;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Inflicts one fault at a time, with a burst of requests before it and another in it, and then puts things right. */
final class Saboteur {
    /** Past every timeout of the workers and the brokers. */
    private static final Duration LONG_DAMAGE = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final Network network;
    private final Deployment kafka;
    private final Fleet fleet;
    private final Traffic traffic;
    private final Random random;
    private final int burst;
    private final Set<Fault> inflicted = EnumSet.noneOf(Fault.class);

    Saboteur(
            Cluster cluster,
            Network network,
            Deployment kafka,
            Fleet fleet,
            Traffic traffic,
            Random random,
            int burst) {
        this.cluster = cluster;
        this.network = network;
        this.kafka = kafka;
        this.fleet = fleet;
        this.traffic = traffic;
        this.random = random;
        this.burst = burst;
    }

    void inflict(Fault fault) {
        boolean isFirst = inflicted.add(fault);
        traffic.burst(burst);
        switch (fault) {
            case KILL_WORKER -> endWorker("KILL");
            case STOP_WORKER -> endWorker("TERM");
            case KILL_WORKER_IN_A_TRANSACTION -> endWorkerInATransaction("KILL");
            case STOP_WORKER_IN_A_COMMIT -> endWorkerInATransaction("TERM");
            case FREEZE_WORKER -> freezeWorker();
            case SCALE_ONE_FOUR_ONE -> scale();
            case CUT_WORKER_LINKS -> damageWorkerLinks(Damage.CUT, isFirst);
            case BLACK_HOLE_WORKER_LINKS -> damageWorkerLinks(Damage.BLACK_HOLE, isFirst);
            case SLOW_WORKER_LINKS -> damageWorkerLinks(Damage.SLOW, isFirst);
            case KILL_BROKER -> restartAfter(() -> cluster.kill(random.nextInt(Cluster.SIZE)));
            case EMPTY_BROKER_DISK -> restartAfter(() -> cluster.loseDisk(random.nextInt(Cluster.SIZE)));
            case RESTART_CLUSTER -> restartAfter(cluster::close);
            case CUT_BROKER_LINKS -> damageBrokerLinks(Damage.CUT, isFirst);
            case BLACK_HOLE_BROKER_LINKS -> damageBrokerLinks(Damage.BLACK_HOLE, isFirst);
            case SLOW_BROKER_LINKS -> damageBrokerLinks(Damage.SLOW, isFirst);
            case ADD_PARTITIONS -> addPartitions();
        }
    }

    private void endWorker(String signal) {
        fleet.signalOthers(signal);
        traffic.burst(burst);
    }

    private void endWorkerInATransaction(String signal) {
        signalInATransaction(fleet.newest(), signal);
        fleet.awaitEndOfOthers(signal);
        traffic.burst(burst);
    }

    private void freezeWorker() {
        Program victim = eitherWorker();
        freezeInATransaction(victim);
        traffic.burst(burst);
        kafka.awaitWorkers(1);
        traffic.awaitAnswers();
        victim.signal("CONT");
    }

    private void scale() {
        fleet.signalOthers("TERM");
        fleet.growTo(4);
        fleet.awaitAtWork();
        traffic.burst(burst);
        fleet.signalOthers("TERM");
    }

    /** To every broker or to one, from the middle of a transaction. */
    private void damageWorkerLinks(Damage damage, boolean isFirst) {
        Program victim = eitherWorker();
        Predicate<String> brokers = isFirst || random.nextBoolean() ? Saboteur::isBroker : someBroker()::equals;
        freezeInATransaction(victim);
        network.damage(damage, links(damage, fleet.hostOf(victim), brokers));
        victim.signal("CONT");
        mendLater(isFirst);
    }

    /** Between one broker and both of the others or one. Workers still reach it, and it may think that it leads. */
    private void damageBrokerLinks(Damage damage, boolean isFirst) {
        int victim = random.nextInt(Cluster.SIZE);
        Predicate<String> peers = isFirst || random.nextBoolean()
                ? Saboteur::isBroker
                : Cluster.host((victim + 1) % Cluster.SIZE)::equals;
        network.damage(damage, links(damage, Cluster.host(victim), peers));
        mendLater(isFirst);
    }

    /** A black hole goes one way. */
    private BiPredicate<String, String> links(Damage damage, String victim, Predicate<String> peers) {
        BiPredicate<String, String> out = (from, to) -> from.equals(victim) && peers.test(to);
        BiPredicate<String, String> in = (from, to) -> out.test(to, from);
        return damage != Damage.BLACK_HOLE ? out.or(in) : random.nextBoolean() ? out : in;
    }

    private void mendLater(boolean isFirst) {
        Duration length = isFirst ? LONG_DAMAGE : Duration.ofMillis(500 + random.nextInt(6000));
        traffic.burst(burst);
        Program.eventually()
                .pollDelay(length)
                .untilAsserted(() ->
                        assertThat(network.hits()).as("what the damage hit").isPositive());
        network.mend();
    }

    private void restartAfter(Runnable crash) {
        crash.run();
        traffic.burst(burst);
        cluster.start();
    }

    /** One more for each topic but those that must have one, in any order. */
    private void addPartitions() {
        List<String> topics = new ArrayList<>(Stream.concat(
                        kafka.topics.all().stream(),
                        Stream.of(kafka.shared.studies(), kafka.shared.parts(), kafka.shared.pieces()))
                .toList());
        Collections.shuffle(topics, random);
        for (String topic : topics) {
            kafka.addPartition(topic);
            traffic.findPartitions();
            traffic.burst(burst / topics.size() + 1);
        }
    }

    private void freezeInATransaction(Program worker) {
        signalInATransaction(worker, "STOP");
        worker.awaitFrozen();
    }

    private void signalInATransaction(Program worker, String signal) {
        String moment = random.nextBoolean() ? "sendOffsetsToTransaction" : "commitTransaction";
        TrappedWorker.spring(worker, moment, signal, () -> {});
    }

    private Program eitherWorker() {
        return random.nextBoolean() ? fleet.veteran() : fleet.newest();
    }

    private String someBroker() {
        return Cluster.host(random.nextInt(Cluster.SIZE));
    }

    private static boolean isBroker(String host) {
        return IntStream.range(0, Cluster.SIZE).mapToObj(Cluster::host).anyMatch(host::equals);
    }
}
