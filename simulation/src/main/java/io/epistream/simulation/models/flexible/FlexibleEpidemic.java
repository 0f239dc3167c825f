package io.epistream.simulation.models.flexible;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.Peak;
import io.epistream.simulation.models.Report;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The day of Ohmori's flexible compartment model (J Infect Dis Ther 2022, S5:001; J Vaccines Vaccin 2024, S25:002;
 * Ameri J Clin Med Re 2025, AJCMR-238). The steps are those of docs/models.md, in its order.
 */
public final class FlexibleEpidemic implements Epidemic {
    private final Inputs today;
    private final JsonNode options;
    private final boolean dropsFractions;
    private final Counting counting;
    private final Caveats caveats = new Caveats();
    private final Stratum[] strata;

    private final Stratum first;
    private final Counts counts;

    /** Null without a structure. */
    private final @Nullable AmongStrata amongStrata;

    private final int[] everyone;
    private final boolean hasStructure;
    private final Transmission transmission;
    private final double basicReproductionNumber;
    private final double capacityThreshold;
    private final Peak peakIsolated = new Peak();

    private int day;
    private boolean hasChanged;

    // The latest day's totals.
    private double infected;
    private double isolated;
    private double transmitted;
    private double cumulativeInfections;
    private double spreaders;

    /** Tonight's spreaders, and those whom they infected. */
    private double cases;

    public FlexibleEpidemic(Scenario scenario, Inputs inputs) {
        today = inputs;
        options = scenario.options();
        dropsFractions = Flexible.EXTINCTION.in(options) == Flexible.Extinction.PERSON;
        counting = new Counting(options);
        strata = new Stratum[scenario.model().strata()];
        everyone = new int[strata.length];
        for (int i = 0; i < strata.length; i++) {
            strata[i] = new Stratum(scenario, inputs.in(i), counting, caveats);
            everyone[i] = i;
        }
        first = strata[0];
        counts = new Counts(strata);
        hasStructure = scenario.model().structure() != null;
        amongStrata = hasStructure ? new AmongStrata(strata, inputs.mixing()) : null;
        transmission = amongStrata != null ? amongStrata : new Transmission.InOnePopulation(first);
        basicReproductionNumber = transmission.basicReproductionNumber();
        capacityThreshold = Today.publishedCapacityThreshold(inputs);
    }

    /** Its calendars, each of which can be twice as long as its longest wait, and the objects around them. */
    public static double bytesAStratum(Scenario scenario) {
        ToDoubleFunction<Parameter> longest = period -> Math.min(
                scenario.timeline().lastDay() + 730,
                scenario.parameters().written(period).stream()
                        .mapToDouble(Schedule::highest)
                        .max()
                        .orElseThrow());
        double days = 2 * longest.applyAsDouble(Flexible.LATENT_PERIOD)
                + 3 * longest.applyAsDouble(Flexible.RECOVERY_PERIOD)
                + 2 * longest.applyAsDouble(Flexible.TEST_ISOLATION_PERIOD)
                + 2 * longest.applyAsDouble(Flexible.INFECTION_IMMUNITY_DAYS)
                + longest.applyAsDouble(Flexible.VACCINE_IMMUNITY_DAYS);
        return 1500 + 2 * Double.BYTES * days;
    }

    @Override
    public void advance(int day) {
        this.day = day;
        counting.startDay();
        hasChanged = today.changedOn() == day;
        if (hasChanged) {
            noteArrivals();
        }
        infected = 0;
        isolated = 0;
        transmitted = 0;
        cumulativeInfections = 0;
        spreaders = 0;
        if (amongStrata == null) {
            // A loop over a lone stratum would add a fifth to its day.
            takeOwnSteps(first);
        } else {
            for (int i = 0; i < strata.length; i++) {
                takeOwnSteps(strata[i]);
                amongStrata.note(i);
                counts.note(i);
            }
        }
        peakIsolated.offer(day, isolated);
        transmit();
    }

    private void takeOwnSteps(Stratum stratum) {
        stratum.begin(day, hasChanged);
        stratum.admitCohort();
        stratum.travel();
        stratum.test();
        stratum.startIllnesses();
        stratum.endIllnesses();
        stratum.vaccinate();
        stratum.end();

        infected += stratum.people.infected;
        isolated += stratum.people.isolated.total();
        transmitted += stratum.transmitted;
        cumulativeInfections += stratum.people.cumulativeInfections;
        spreaders += stratum.people.spreading;
    }

    private void noteArrivals() {
        double inflow = today.get(Flexible.INFECTED_INFLOW);
        if (inflow > 0 && !counting.isWhole()) {
            caveats.noteArrivals(inflow);
        }
    }

    /** The rule for extinction looks at the whole population. */
    private void transmit() {
        transmission.expose();
        double caught = hasStructure ? sum(everyone, one -> one.caught) : first.caught;
        cases = spreaders + caught;
        if (dropsFractions && cases < HALF_A_PERSON && caught > 0) {
            caveats.noteSuppressed(day, caught);
            for (Stratum stratum : strata) {
                stratum.caught = 0;
            }
            cases = spreaders;
        }
    }

    @Override
    public double get(Field field) {
        return hasStructure ? get(field, everyone) : first.get((FlexibleField) field);
    }

    @Override
    public double get(Field field, int[] some) {
        return switch ((FlexibleField) field) {
            case REPRODUCTION_NUMBER -> transmission.reproductionNumber();
            case CONTACT_RATE ->
                Rows.ratio(
                        sum(some, one -> one.people.contactRate * one.people.community),
                        sum(some, one -> one.people.community));
            case TEST_POSITIVITY ->
                Rows.ratio(sum(some, one -> one.people.newTestPositives), sum(some, one -> one.people.tests));
            default -> counts.sum((FlexibleField) field, some);
        };
    }

    private double sum(int[] some, ToDoubleFunction<Stratum> value) {
        double sum = 0;
        for (int stratum : some) {
            sum += value.applyAsDouble(strata[stratum]);
        }
        return sum;
    }

    @Override
    public double infected() {
        return infected;
    }

    @Override
    public double cumulativeInfections() {
        return cumulativeInfections;
    }

    @Override
    public double transmitted() {
        return transmitted;
    }

    @Override
    public double cumulativeDeaths() {
        return get(FlexibleField.DEATHS);
    }

    @Override
    public double cumulativeDeaths(int[] some) {
        return counts.sum(FlexibleField.DEATHS, some);
    }

    @Override
    public boolean isQuiet() {
        return infected < HALF_A_PERSON
                && isolated < HALF_A_PERSON
                && cases < HALF_A_PERSON
                && !today.isPositiveAfter(day, Flexible.INFECTED_INFLOW);
    }

    /** A stratum's bound knows nothing of mixing, so with a structure it holds only once no stratum has a case to come. */
    @Override
    public double mostInfectionsToCome() {
        double alone = sum(everyone, Stratum::mostInfectionsToCome);
        return hasStructure && (alone > 0 || cases > 0) ? Double.POSITIVE_INFINITY : alone;
    }

    @Override
    public double reproductionNumber() {
        return get(FlexibleField.REPRODUCTION_NUMBER);
    }

    @Override
    public int waveQuietDays() {
        int longest = 0;
        for (Stratum stratum : strata) {
            longest = Math.max(longest, (int)
                    stratum.inputs.schedule(Flexible.RECOVERY_PERIOD).valueOn(1));
        }
        return longest + 1;
    }

    @Override
    public void report(Report outcome) {
        peakIsolated.report(outcome, Flexible.PEAK_ISOLATED, Flexible.PEAK_ISOLATED_DAY);
        outcome.set(Measure.TOTAL_DEATHS, cumulativeDeaths());
        outcome.set(Measure.BASIC_REPRODUCTION_NUMBER, basicReproductionNumber);
        outcome.set(Flexible.TOTAL_TEST_ISOLATED, sum(everyone, one -> one.totalTestIsolated));
        outcome.set(Flexible.TOTAL_REINFECTIONS, sum(everyone, one -> one.people.totalReinfections()));
        outcome.set(
                Flexible.TOTAL_BREAKTHROUGH_INFECTIONS, sum(everyone, one -> one.people.vaccinated.totalInfections));
        outcome.set(Flexible.TOTAL_VACCINATED, sum(everyone, one -> one.totalVaccinated));
        outcome.set(Flexible.PUBLISHED_CAPACITY_THRESHOLD, capacityThreshold);
        caveats.report(outcome, options, hasStructure);
    }
}
