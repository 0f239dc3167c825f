package io.epistream.worker.sharing;

import io.epistream.simulation.work.Progress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The parts that a helper has been offered, oldest first. One that it forgets, its owner does. */
final class Inbox {
    private static final long MOST_BYTES = 16 << 20;

    private final Map<String, Errand> waiting = new LinkedHashMap<>();
    private final Map<String, Errand> begun = new HashMap<>();
    private long bytes;

    /** {@code desk} is the partition that it came on. */
    record Errand(String key, int desk, Offer offer, Progress progress) {}

    synchronized void add(Errand errand) {
        if (bytes + errand.offer().size() <= MOST_BYTES
                && !begun.containsKey(errand.key())
                && waiting.putIfAbsent(errand.key(), errand) == null) {
            bytes += errand.offer().size();
            notifyAll();
        }
    }

    synchronized void recall(String key, boolean evenIfBegun) {
        Errand unbegun = waiting.remove(key);
        bytes -= unbegun == null ? 0 : unbegun.offer().size();
        Errand underWay = begun.get(key);
        if (underWay != null && evenIfBegun) {
            underWay.progress().cancel();
        }
    }

    synchronized Errand take() throws InterruptedException {
        while (waiting.isEmpty()) {
            wait();
        }
        Errand next = waiting.values().iterator().next();
        recall(next.key(), false);
        begun.put(next.key(), next);
        return next;
    }

    synchronized void finish(Errand errand) {
        begun.remove(errand.key());
    }

    synchronized void recallAll() {
        Stream.concat(waiting.keySet().stream(), begun.keySet().stream())
                .toList()
                .forEach(key -> recall(key, true));
    }
}
