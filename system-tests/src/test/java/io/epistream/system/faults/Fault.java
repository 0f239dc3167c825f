package io.epistream.system.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

enum Fault {
    KILL_WORKER,
    KILL_WORKER_IN_A_TRANSACTION,
    STOP_WORKER,
    STOP_WORKER_IN_A_COMMIT,
    FREEZE_WORKER,
    SCALE_ONE_FOUR_ONE,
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

    /** Rounds of every kind, each round shuffled. */
    static List<Fault> schedule(int count, List<Fault> kinds, Random random) {
        List<Fault> faults = new ArrayList<>();
        while (faults.size() < count) {
            List<Fault> round = new ArrayList<>(kinds);
            Collections.shuffle(round, random);
            faults.addAll(round);
        }
        return faults.subList(0, count);
    }
}
