package io.epistream.cli.input;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.structure.Populations;
import io.epistream.cli.structure.Sheet;
import io.epistream.cli.table.Source;
import io.epistream.cli.table.TableFile;
import io.epistream.worker.settings.UsageError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What the command line says about a file of counts for many locations. */
final class LocationOptions {
    @CommandLine.Option(
            names = "--each",
            paramLabel = "COLUMN",
            description = "Makes a request for each location in this column of the counts")
    private @Nullable String column;

    @CommandLine.Option(
            names = "--populations",
            paramLabel = "FILE",
            description = "A table of people by location, for --each")
    private @Nullable Path file;

    @CommandLine.Option(
            names = "--population-column",
            paramLabel = "NAME",
            description = "Its column of people, if that isn't plain")
    private @Nullable String peopleColumn;

    @CommandLine.Option(
            names = "--except",
            split = ",",
            paramLabel = "LOCATION",
            description = "Locations to leave out")
    private List<String> except = new ArrayList<>();

    /** Standard input can be read only once. */
    private @Nullable Source source;

    boolean isGiven() {
        return column != null;
    }

    String column() {
        return requireNonNull(column);
    }

    List<String> except() {
        return except;
    }

    void checkUsage(boolean hasCounts) {
        if (column == null && (file != null || peopleColumn != null || !except.isEmpty())) {
            throw new UsageError(
                    "--populations and --except are for a request for each location; name the counts' column of locations with --each");
        }
        if (column != null && !hasCounts) {
            throw new UsageError("--each names a column in a file of counts; name the file with --observed");
        }
        if (column != null && file == null) {
            throw new UsageError("--each needs each location's people; name a table of them with --populations");
        }
    }

    Map<String, Populations.Place> placesOf(Collection<String> locations, TableOptions tables, Consumer<String> notes) {
        Path path = requireNonNull(file);
        source = source == null ? UserFile.source(path) : source;
        // --sheet is for the counts.
        Sheet sheet = new Sheet(
                UserFile.name(path),
                source,
                new TableFile.Choices(tables.encoding(), null),
                tables.decimalMark(),
                notes);
        return Populations.read(sheet, locations, column(), peopleColumn);
    }
}
