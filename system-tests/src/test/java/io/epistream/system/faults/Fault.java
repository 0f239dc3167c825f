package io.epistream.system.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

enum Fault {
    KILL_WORKER,
    KILL_WORKER_IN_A_TRANSACTION,
    STOP_WORKER,
    STOP_WORKER_IN_A_COMMIT,
    FREEZE_WORKER,
    SCALE_WORKERS,
    CUT_WORKER_LINKS,
    BLACK_HOLE_WORKER_LINKS,
    SLOW_WORKER_LINKS,
    KILL_BROKER,
    EMPTY_BROKER_DISK,
    RESTART_CLUSTER,
    CUT_BROKER_LINKS,
    BLACK_HOLE_BROKER_LINKS,
    SLOW_BROKER_LINKS,
    ADD_PARTITIONS;

    boolean hitsWorkers() {
        return name().contains("WORKER");
    }

    boolean hitsLinks() {
        return name().endsWith("LINKS");
    }

    /** The faults in some order, each by itself. */
    static List<List<Fault>> singly(List<Fault> faults, Random random) {
        return shuffled(faults.stream(), random).stream().map(List::of).toList();
    }

    /** Each of the cluster's faults comes on top of one of the workers', for as long as there are both. */
    static List<List<Fault>> inPairs(List<Fault> faults, Random random) {
        List<Fault> first = shuffled(faults.stream().filter(Fault::hitsWorkers), random);
        List<Fault> second = shuffled(faults.stream().filter(fault -> !fault.hitsWorkers()), random);
        return IntStream.range(0, Math.max(first.size(), second.size()))
                .mapToObj(i -> Stream.of(first, second)
                        .flatMap(side -> side.stream().skip(i).limit(1))
                        .toList())
                .toList();
    }

    private static List<Fault> shuffled(Stream<Fault> faults, Random random) {
        List<Fault> list = new ArrayList<>(faults.toList());
        Collections.shuffle(list, random);
        return list;
    }
}
