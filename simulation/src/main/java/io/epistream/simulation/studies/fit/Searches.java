package io.epistream.simulation.studies.fit;

import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.study.Fit;
import io.epistream.simulation.numerics.Samples;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.studies.counts.Loss;
import io.epistream.simulation.studies.counts.Unknown;
import io.epistream.simulation.work.Runner;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Workbench;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/**
 * The searches that take a fit's time, as steps that any worker can take.
 *
 * @param toLastCount the scenario as the searches run it
 * @param inFull the scenario as each start's record gives it
 */
record Searches(Fit fit, Draft toLastCount, Draft inFull) {
    /** The negative binomial's size until there is a fit to estimate it from. */
    static final double FIRST_SIZE = 10;

    /** Each start is the best of this many scattered positions. */
    private static final int SCREENED = 64;

    /** Where an interval ends, and the best fit that was met on the way there. */
    record End(double position, Candidate lowest) {}

    List<Step> steps() {
        return List.of(start(), polish(), profile());
    }

    Search search(double size, Runner runner) {
        return new Search(new Misfit(fit, toLastCount, runner), new Loss(fit.loss(), size));
    }

    List<Candidate> fromEachStart(Workbench bench) {
        double[][] scattered = Samples.sobol(fit.starts() * SCREENED, unknowns(), fit.seed());
        return bench
                .map(
                        start(),
                        fit.starts(),
                        start -> MathArrays.concatenate(
                                Arrays.copyOfRange(scattered, start * SCREENED, (start + 1) * SCREENED)))
                .stream()
                .map(this::candidate)
                .toList();
    }

    /** Settles a candidate at a cliff if it is near one. With {@code refines}, it goes downhill first. */
    Candidate polish(Candidate rough, Loss loss, boolean refines, Workbench bench) {
        return candidate(bench.map(polish(), 1, only -> rough.toNumbers(loss.size(), refines ? 1 : 0))
                .get(0));
    }

    /** The low end and then the high end of each unknown. */
    List<End> ends(Candidate best, Loss loss, double cutoff, Workbench bench) {
        return bench.map(profile(), 2 * unknowns(), end -> best.toNumbers(loss.size(), cutoff)).stream()
                .map(found -> new End(after(found, 0), candidate(found)))
                .toList();
    }

    private Step start() {
        return new Step("start", (start, positions, runner) -> {
            Search search = search(FIRST_SIZE, runner);
            int width = unknowns();
            Candidate found = search.explore(IntStream.range(0, SCREENED)
                    .mapToObj(i -> search.at(Arrays.copyOfRange(positions, i * width, (i + 1) * width)))
                    .min(Candidate.BEST_FIRST)
                    .orElseThrow());
            runner.attempt(start, search.misfit().setup(inFull, found.position()), scenario -> {
                Outcome outcome = runner.simulate(scenario, DayListener.NONE);
                // Only the best fit's warnings matter, and the report gives those.
                outcome.warnings().clear();
                return outcome;
            });
            return found.toNumbers();
        });
    }

    private Step polish() {
        return new Step("polish", (only, input, runner) -> {
            Search search = search(after(input, 0), runner);
            Candidate rough = candidate(input);
            return new Cliff(search)
                    .settle(
                            after(input, 1) == 1 ? search.refine(rough.position(), Search.NONE_HELD) : rough,
                            Search.NONE_HELD)
                    .toNumbers();
        });
    }

    private Step profile() {
        return new Step("profile", (end, input, runner) -> {
            Profile profile = new Profile(
                    search(after(input, 0), runner), candidate(input), after(input, 1), end / 2, end % 2 == 0 ? -1 : 1);
            double position = profile.findEnd();
            return profile.lowest().toNumbers(position);
        });
    }

    private Candidate candidate(double[] numbers) {
        return Candidate.from(numbers, unknowns());
    }

    /** One of the numbers that follow a candidate. */
    private double after(double[] numbers, int place) {
        return numbers[unknowns() + 1 + place];
    }

    private int unknowns() {
        return Unknown.of(fit).size();
    }
}
