package io.epistream.bench;

import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.work.Cores;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Work that is timed in this build and in release 0.1.0. It uses only what both have, and shows only the JDK's types. */
public final class PlainRuns implements Supplier<Map<String, Runnable>> {
    private final Scenario baseline = Workload.scenario("{\"days\": 365}");
    private final List<byte[]> requests = Workload.of(1000, "none");

    /** By reflection, as what it returns is in another package in each. */
    private final Method simulate;

    private int answered;

    public PlainRuns() throws NoSuchMethodException {
        simulate = Simulator.class.getMethod("run", Scenario.class, DayListener.class, Runnable.class);
    }

    @Override
    public Map<String, Runnable> get() {
        return Map.of("run", this::run, "request", this::answer);
    }

    private void run() {
        try {
            simulate.invoke(null, baseline, DayListener.NONE, (Runnable) () -> {});
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private void answer() {
        Workload.answer(requests.get(answered++ % requests.size()), Cores.CALLER);
    }
}
