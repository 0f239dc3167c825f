package io.epistream.protocol.definition;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Orders named things that read one another. */
public final class Dependencies {
    private final Map<String, List<String>> reads;
    private final String path;
    private final Faults faults;
    private final Set<String> ordered = new LinkedHashSet<>();
    private final List<String> trail = new ArrayList<>();

    private Dependencies(Map<String, List<String>> reads, String path, Faults faults) {
        this.reads = reads;
        this.path = path;
        this.faults = faults;
    }

    /** The keys of {@code reads}, each after those that it reads. A circle is a fault under {@code path}. */
    public static List<String> inOrder(Map<String, List<String>> reads, String path, Faults faults) {
        Dependencies dependencies = new Dependencies(reads, path, faults);
        reads.keySet().forEach(dependencies::visit);
        return List.copyOf(dependencies.ordered);
    }

    private void visit(String name) {
        List<String> sources = reads.get(name);
        if (sources == null || ordered.contains(name)) {
            return;
        }
        if (trail.contains(name)) {
            String circle = String.join(" → ", trail.subList(trail.indexOf(name), trail.size()));
            faults.add(
                    Json.pointer(path, name),
                    ErrorCode.CONFLICT,
                    "is worked out from itself, in a circle: " + circle + " → " + name);
            ordered.add(name);
            return;
        }
        trail.add(name);
        sources.forEach(this::visit);
        trail.remove(trail.size() - 1);
        ordered.add(name);
    }
}
