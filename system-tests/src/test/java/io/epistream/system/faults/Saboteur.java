package io.epistream.system.faults;

import io.epistream.system.support.Cluster;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Network;
import io.epistream.system.support.Network.Damage;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/** Inflicts faults, with a burst of requests before them and another while they last, and then puts things right. */
final class Saboteur {
    /** Past every timeout of the workers and the brokers. */
    private static final Duration LONG_DAMAGE = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final Network network;
    private final Deployment kafka;
    private final Fleet fleet;
    private final Traffic traffic;
    private final Random random;
    private final Set<Fault> inflicted = EnumSet.noneOf(Fault.class);

    Saboteur(Cluster cluster, Network network, Deployment kafka, Fleet fleet, Traffic traffic, Random random) {
        this.cluster = cluster;
        this.network = network;
        this.kafka = kafka;
        this.fleet = fleet;
        this.traffic = traffic;
        this.random = random;
    }

    /** The faults overlap: they begin in this order, and are mended in the reverse. */
    void inflict(List<Fault> faults, int requests) {
        boolean isNew = inflicted.addAll(faults);
        Deque<Runnable> mends = new ArrayDeque<>();
        traffic.burst(requests / 2 + 1);
        faults.forEach(fault -> mends.push(begin(fault, isNew)));
        traffic.burst(requests / 2 + 1);
        if (faults.stream().anyMatch(Fault::hitsLinks)) {
            Utils.sleep(isNew ? LONG_DAMAGE.toMillis() : 500 + random.nextInt(6000));
        }
        mends.forEach(Runnable::run);
    }

    /** Returns what mends it. The first time, a fault of links takes all of its victim's, and later perhaps only one. */
    private Runnable begin(Fault fault, boolean isNew) {
        boolean toAll = isNew || random.nextBoolean();
        return switch (fault) {
            case KILL_WORKER -> endWorker("KILL");
            case STOP_WORKER -> endWorker("TERM");
            case KILL_WORKER_IN_A_TRANSACTION -> endWorkerInATransaction("KILL");
            case STOP_WORKER_IN_A_COMMIT -> endWorkerInATransaction("TERM");
            case FREEZE_WORKER -> freezeWorker();
            case SCALE_WORKERS -> scaleOneFourOne();
            case CUT_WORKER_LINKS -> damageWorkerLinks(Damage.CUT, toAll);
            case BLACK_HOLE_WORKER_LINKS -> damageWorkerLinks(Damage.BLACK_HOLE, toAll);
            case SLOW_WORKER_LINKS -> damageWorkerLinks(Damage.SLOW, toAll);
            case KILL_BROKER -> crash(() -> cluster.kill(random.nextInt(Cluster.SIZE)));
            case EMPTY_BROKER_DISK -> crash(() -> cluster.loseDisk(random.nextInt(Cluster.SIZE)));
            case RESTART_CLUSTER -> crash(cluster::close);
            case CUT_BROKER_LINKS -> damageBrokerLinks(Damage.CUT, toAll);
            case BLACK_HOLE_BROKER_LINKS -> damageBrokerLinks(Damage.BLACK_HOLE, toAll);
            case SLOW_BROKER_LINKS -> damageBrokerLinks(Damage.SLOW, toAll);
            case ADD_PARTITIONS -> addPartitions();
        };
    }

    private Runnable endWorker(String signal) {
        fleet.signalOthers(signal);
        fleet.growTo(2);
        return () -> {};
    }

    private Runnable endWorkerInATransaction(String signal) {
        signalInATransaction(fleet.newest(), signal);
        fleet.awaitEndOfOthers(signal);
        fleet.growTo(2);
        return () -> {};
    }

    /** Until the other has taken over its work. */
    private Runnable freezeWorker() {
        Program victim = eitherWorker();
        freezeInATransaction(victim);
        return () -> {
            kafka.awaitWorkers(1);
            traffic.awaitAnswers();
            victim.signal("CONT");
        };
    }

    private Runnable scaleOneFourOne() {
        fleet.signalOthers("TERM");
        fleet.growTo(4);
        return () -> {
            fleet.awaitAtWork();
            traffic.burst(200);
            fleet.signalOthers("TERM");
            fleet.growTo(2);
        };
    }

    /** To the brokers, from the middle of a transaction. */
    private Runnable damageWorkerLinks(Damage damage, boolean toAll) {
        Program victim = eitherWorker();
        Predicate<String> brokers = toAll ? Saboteur::isBroker : someBroker()::equals;
        freezeInATransaction(victim);
        Runnable mend = damage(damage, fleet.hostOf(victim), brokers);
        victim.signal("CONT");
        return mend;
    }

    /** To its peers. Workers still reach it, and it may think that it leads. */
    private Runnable damageBrokerLinks(Damage damage, boolean toAll) {
        int victim = random.nextInt(Cluster.SIZE);
        return damage(
                damage,
                Cluster.host(victim),
                toAll ? Saboteur::isBroker : Cluster.host((victim + 1) % Cluster.SIZE)::equals);
    }

    /** A black hole goes one way. */
    private Runnable damage(Damage damage, String victim, Predicate<String> peers) {
        BiPredicate<String, String> out = (from, to) -> from.equals(victim) && peers.test(to);
        BiPredicate<String, String> in = (from, to) -> out.test(to, from);
        Network.Harm harm =
                network.damage(damage, damage != Damage.BLACK_HOLE ? out.or(in) : random.nextBoolean() ? out : in);
        return () -> {
            Program.eventually().alias("traffic on the damaged links").until(harm::hasHit);
            harm.mend();
        };
    }

    private Runnable crash(Runnable kill) {
        kill.run();
        return cluster::start;
    }

    /** One more for each topic but those that must have one, in any order. */
    private Runnable addPartitions() {
        List<String> topics = new ArrayList<>(kafka.topics.all());
        Collections.addAll(topics, kafka.shared.studies(), kafka.shared.parts(), kafka.shared.pieces());
        Collections.shuffle(topics, random);
        topics.forEach(kafka::addPartition);
        traffic.findPartitions();
        return () -> {};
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
