package io.epistream.cli.doctor;

import java.util.List;
import java.util.stream.Stream;

/**
 * One thing that a check found.
 *
 * @param remedy what to do; a line that starts with a space is a command, to be kept whole
 */
record Finding(Level level, String text, String remedy) {
    enum Level {
        OK,
        /** The check could not be made, which says nothing of the service. */
        UNCHECKED,
        /** It works, but something is at risk or less than it could be. */
        WARNING,
        /** Requests go unanswered, or are lost. */
        FAULT
    }

    static Finding ok(String text) {
        return new Finding(Level.OK, text, "");
    }

    static Finding unchecked(String text, String remedy) {
        return new Finding(Level.UNCHECKED, text, remedy);
    }

    static Finding warning(String text, String remedy) {
        return new Finding(Level.WARNING, text, remedy);
    }

    static Finding fault(String text, String remedy) {
        return new Finding(Level.FAULT, text, remedy);
    }

    /** {@code findings}, led by {@code well} if none of them is a warning or a fault. */
    static List<Finding> orWell(List<Finding> findings, String well) {
        return findings.stream().anyMatch(finding -> finding.level().compareTo(Level.WARNING) >= 0)
                ? findings
                : Stream.concat(Stream.of(ok(well)), findings.stream()).toList();
    }
}
