package io.epistream.cli;

import io.epistream.cli.format.Format;
import io.epistream.cli.input.HubOptions;
import io.epistream.worker.settings.UsageError;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** How to show results. */
final class DisplayOptions {
    @CommandLine.Option(
            names = {"-f", "--format"},
            paramLabel = "FORMAT",
            description =
                    "${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}). csv has a row for each day; summary-csv has a study's own figures, such as what each variant averts")
    private Format format = Format.TABLE;

    @CommandLine.Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also writes a page with charts, which works offline")
    private @Nullable Path report;

    @CommandLine.Mixin
    private HubOptions hub = new HubOptions();

    Format format() {
        return hasHub() ? Format.HUBVERSE : format;
    }

    boolean hasHub() {
        return hub.isGiven();
    }

    boolean wantsReport() {
        return report != null;
    }

    Display open(CommandLine line) {
        if (hasHub() && format != Format.TABLE && format != Format.HUBVERSE) {
            throw new UsageError("--hub writes the hub's own file; leave out --format " + format);
        }
        return new Display(line, format(), hub.read(), report);
    }
}
