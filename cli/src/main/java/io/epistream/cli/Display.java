package io.epistream.cli;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.format.Format;
import io.epistream.cli.format.HubPrinter;
import io.epistream.cli.format.Origin;
import io.epistream.cli.format.Printer;
import io.epistream.cli.hub.Hub;
import io.epistream.cli.input.RequestText;
import io.epistream.cli.report.HtmlReport;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.Limits;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.settings.UsageError;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Shows results as they come, in the chosen format and report, and keeps track of the exit code. */
final class Display {
    private final Writer out;
    private final PrintWriter err;
    private final Format format;
    private final Printer printer;
    private final @Nullable Path reportFile;
    private final HtmlReport report = new HtmlReport();
    private boolean allSucceeded = true;

    Display(CommandLine line, Format format, @Nullable Path reportFile) {
        this(line, format, null, reportFile);
    }

    Display(CommandLine line, Format format, @Nullable Hub hub, @Nullable Path reportFile) {
        out = new BufferedWriter(line.getOut(), 1 << 16);
        err = line.getErr();
        this.format = format;
        this.reportFile = reportFile;
        printer = hub == null ? format.printer(out, this::note) : new HubPrinter(hub, out, this::note);
        if (reportFile != null) {
            checkWritable(reportFile);
        }
    }

    void note(String text) {
        err.println(Text.printable(text));
    }

    /** The requests as the format needs them, in order. It refuses them all if it could not show one. */
    Map<Origin, byte[]> prepare(List<RequestText> requests, Limits limits) {
        Map<Origin, byte[]> prepared = new TreeMap<>(Comparator.comparingInt(Origin::place));
        for (RequestText request : requests) {
            Origin origin = new Origin(prepared.size(), request.source());
            prepared.put(origin, printer.prepare(request.bytes(), origin, limits));
        }
        printer.checkTogether();
        return prepared;
    }

    void show(Results results, Origin origin) throws IOException {
        Summary summary = results.summary();
        allSucceeded &= summary.status() == Status.SUCCEEDED;
        printer.print(results, origin);
        out.flush();
        if (format != Format.TABLE) {
            String name = origin.source().isEmpty() ? summary.id() : origin.source();
            summary.errors().forEach(problem -> note(name + ": " + summary.status() + ": " + problem));
            summary.warnings().stream()
                    .filter(warning -> format != Format.JSONL)
                    .forEach(warning -> note(name + ": warning (" + warning.code() + "): " + warning.message()));
        }
        if (reportFile != null) {
            report.add(origin.place(), results);
        }
    }

    /** Returns the exit code. */
    int finish() throws IOException {
        printer.finish();
        out.flush();
        if (reportFile != null) {
            try {
                Files.writeString(reportFile, report.toHtml());
            } catch (IOException e) {
                throw UsageError.of("write", reportFile, e);
            }
            note("The report is in " + reportFile.toAbsolutePath().normalize());
        }
        return allSucceeded ? ExitCode.SUCCESS : ExitCode.FAILURE;
    }

    /** Finds out now, and not after ten minutes of computing, that there is nowhere to write. */
    private static void checkWritable(Path file) {
        if (Files.isDirectory(file)) {
            throw new UsageError("--report takes the name of a file, and " + file + " is a folder");
        }
        if (Files.isRegularFile(file)
                && file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(jsonl?|csv)")) {
            throw new UsageError("--report would write a page over " + file + "; give it a name that ends in .html");
        }
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
        } catch (IOException e) {
            throw UsageError.of("make the folder of", file, e);
        }
    }
}
