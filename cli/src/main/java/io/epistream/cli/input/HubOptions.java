package io.epistream.cli.input;

import io.epistream.cli.hub.Hub;
import io.epistream.cli.hub.HubChoices;
import io.epistream.worker.settings.UsageError;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The forecast hub to write a file for. */
public final class HubOptions {
    private static final int MOST_DAYS_OFF = 28;

    @CommandLine.Option(
            names = "--hub",
            paramLabel = "tasks.json",
            description =
                    "Writes forecasts as that hub's file for one round, with its own columns, horizons and levels")
    private @Nullable Path file;

    @CommandLine.Option(names = "--target", paramLabel = "NAME", description = "The hub's target, if several would fit")
    private @Nullable String target;

    @CommandLine.Option(
            names = "--round",
            paramLabel = "DATE",
            converter = ObservedOptions.IsoDate.class,
            description = "The hub's round (default: the one that follows the counts)")
    private @Nullable LocalDate round;

    @CommandLine.Option(
            names = "--task",
            paramLabel = "COLUMN=VALUE",
            description = "The value of one of the hub's columns, as in location=06 or age_group=0-4")
    private Map<String, String> cells = new LinkedHashMap<>();

    @CommandLine.Option(
            names = "--horizon-zero",
            paramLabel = "DAYS",
            description =
                    "The days from a round's date to the last day of horizon 0, where the hub's rounds fall within its weeks")
    private @Nullable Integer horizonZero;

    @CommandLine.Option(
            names = "--hub-field",
            paramLabel = "NAME",
            description = "Which of a forecast's several fields the hub gets")
    private @Nullable String field;

    public boolean isGiven() {
        return file != null;
    }

    /** Null if no hub is named. */
    public @Nullable Hub read() {
        if (file == null) {
            if (!cells.isEmpty() || Stream.of(target, round, horizonZero, field).anyMatch(Objects::nonNull)) {
                throw new UsageError(
                        "flags such as --target, --round and --task are for a hub's file; name its tasks.json with --hub");
            }
            return null;
        }
        if (horizonZero != null && (horizonZero < -MOST_DAYS_OFF || horizonZero > MOST_DAYS_OFF)) {
            throw new UsageError("--horizon-zero takes at most %d days, either way".formatted(MOST_DAYS_OFF));
        }
        Path tasks = Files.isDirectory(file) ? file.resolve("hub-config/tasks.json") : file;
        return new Hub(
                UserFile.name(tasks), UserFile.read(tasks), new HubChoices(target, round, cells, horizonZero, field));
    }
}
