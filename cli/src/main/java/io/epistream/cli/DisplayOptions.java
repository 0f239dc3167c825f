package io.epistream.cli;

import io.epistream.cli.format.Format;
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

    Format format() {
        return format;
    }

    boolean wantsReport() {
        return report != null;
    }

    Display open(CommandLine line) {
        return new Display(line, format, report);
    }
}
