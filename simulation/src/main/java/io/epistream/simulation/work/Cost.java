package io.epistream.simulation.work;

import io.epistream.protocol.scenario.Draft;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a request will take, as far as can be told before any work. Doubles, as a sweep's size can overflow a long.
 *
 * @param runs the runs that get a record or a summary
 * @param curves the curves that it sends, if it sends days at all
 * @param bandValues the values held at once behind quantile bands
 * @param heldPerRun other numbers that it keeps or sends for each run, beside the outcome
 * @param searchRuns a guess at further runs that leave no record
 */
public record Cost(double runs, Length length, double curves, double bandValues, int heldPerRun, double searchRuns) {
    /** The mean length of the runs in days, at least and at most. */
    public record Length(double least, double most) {
        public static Length of(Draft draft) {
            int lastDay = draft.timeline().lastDay();
            return new Length(draft.hasDays() ? lastDay : 1, lastDay);
        }

        public static Length mean(Stream<Draft> drafts) {
            List<Length> lengths = drafts.map(Length::of).toList();
            return new Length(
                    lengths.stream().mapToDouble(Length::least).average().orElse(1),
                    lengths.stream().mapToDouble(Length::most).average().orElse(1));
        }
    }

    /** Runs that each send their own curve. */
    public static Cost of(double runs, Length length, int heldPerRun) {
        return new Cost(runs, length, runs, 0, heldPerRun, 0);
    }
}
