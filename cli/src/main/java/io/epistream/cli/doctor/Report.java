package io.epistream.cli.doctor;

import io.epistream.protocol.json.Text;
import io.epistream.worker.command.ExitCode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.WordUtils;

/** Prints each check's findings as they come, and sums them up. */
final class Report {
    private static final String COLUMNS = "%-14s%-11s%s";
    private static final int TEXT_WIDTH = 85;

    private final PrintWriter out;
    private final List<Finding> all = new ArrayList<>();

    Report(PrintWriter out) {
        this.out = out;
    }

    void add(String check, List<Finding> findings) {
        String heading = check;
        for (Finding finding : findings) {
            String level = finding.level() == Finding.Level.FAULT
                    ? "FAULT"
                    : finding.level().name().toLowerCase(Locale.ROOT);
            for (String line : lines(finding)) {
                out.println(COLUMNS.formatted(heading, level, line));
                heading = "";
                level = "";
            }
        }
        all.addAll(findings);
    }

    private static List<String> lines(Finding finding) {
        List<String> lines = new ArrayList<>(wrap(finding.text()));
        String lead = "> ";
        for (String paragraph : finding.remedy().lines().toList()) {
            for (String line : paragraph.startsWith(" ") ? List.of(Text.printable(paragraph)) : wrap(paragraph)) {
                lines.add(lead + line);
                lead = "  ";
            }
        }
        return lines;
    }

    private static List<String> wrap(String text) {
        return WordUtils.wrap(Text.printable(text), TEXT_WIDTH).lines().toList();
    }

    /** Returns the exit code. */
    int finish() {
        long faults = count(Finding.Level.FAULT);
        long warnings = count(Finding.Level.WARNING);
        long unchecked = count(Finding.Level.UNCHECKED);
        out.println();
        out.println((faults == 0 ? "No faults" : Words.count(faults, "fault"))
                + (warnings == 0 ? "" : ", " + Words.count(warnings, "warning"))
                + (unchecked == 0 ? "" : "; " + Words.count(unchecked, "check") + " could not be made")
                + ".");
        return faults == 0 ? ExitCode.SUCCESS : ExitCode.FAILURE;
    }

    private long count(Finding.Level level) {
        return all.stream().filter(finding -> finding.level() == level).count();
    }
}
