package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.structure.Structure;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How many people each part of the population starts with, so that parts of unlike sizes can share a scale. */
final class Residents {
    static final int PER = 100_000;

    private final @Nullable Structure structure;
    private final double scale;

    Residents(Summary summary, Terms terms) {
        Structure written = terms.model().structure();
        JsonNode study = summary.request().path("study");
        boolean differByRun = Stream.of("population", "structure")
                        .anyMatch(key -> study.findValue(key) != null
                                || study.findValuesAsText("path").stream()
                                        .anyMatch(path -> Names.fold(path).contains(key)))
                || study.findValuesAsText("path").stream()
                        .anyMatch(path -> terms.input(path).endsWith("opulation"));
        structure = differByRun ? null : written;
        scale = written == null
                ? 1
                : summary.request().at("/parameters/population").asDouble(written.total()) / written.total();
    }

    /** False where a study changes them from run to run. */
    boolean areKnown() {
        return structure != null;
    }

    double in(Line part) {
        return scale * requireNonNull(structure).select(part.places()).people();
    }
}
