package io.epistream.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.Results;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;

/** Runs requests in this process, without Kafka, with the results that a worker gives. */
public final class Epistream {
    private static final Engine ENGINE = new Engine(Limits.DEFAULT);
    private static final Cores CORES = new Cores(Runtime.getRuntime().availableProcessors());

    private Epistream() {}

    /** A bad request is no exception: its summary is rejected, and lists the faults. Any thread may call this. */
    public static Results run(ScenarioRequest request) {
        return ENGINE.plan(Identity.ref(0, 0), null, request.toJson().getBytes(UTF_8))
                .run(CORES, new Progress())
                .toResults();
    }
}
