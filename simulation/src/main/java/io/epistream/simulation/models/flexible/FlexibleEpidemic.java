package io.epistream.simulation.models.flexible;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.Peak;
import io.epistream.simulation.models.Report;

/**
 * The day of Ohmori's flexible compartment model (J Infect Dis Ther 2022, S5:001; J Vaccines Vaccin 2024, S25:002;
 * Ameri J Clin Med Re 2025, AJCMR-238). The steps are those of docs/models.md, in its order.
 */
public final class FlexibleEpidemic implements Epidemic {
    /** The workbook drops a cohort that is this far below pfc / lp. */
    private static final double WORKBOOK_MARGIN = 0.0001;

    private final Inputs today;
    private final JsonNode options;
    private final boolean asPublished;
    private final Flexible.Extinction extinction;
    private final double basicReproductionNumber;
    private final double capacityThreshold;
    private final Counting counting;
    private final People people;
    private final Caveats caveats = new Caveats();
    private final Peak peakIsolated = new Peak();

    private int day;
    /** Last night's infections, who become today's cohort. */
    private double caught;

    private double transmitted;
    private double positivesToIsolate;
    private double coverage;
    private double breakthroughShare;
    private double totalTestIsolated;
    private double totalVaccinated;

    public FlexibleEpidemic(Scenario scenario, Inputs inputs) {
        today = inputs;
        options = scenario.options();
        asPublished = Flexible.ACCOUNTING.in(options) == Flexible.Accounting.PUBLISHED;
        extinction = Flexible.EXTINCTION.in(options);
        basicReproductionNumber = Rows.basicReproductionNumber(inputs);
        capacityThreshold = Rows.publishedCapacityThreshold(inputs);
        counting = new Counting(options);
        people = new People(inputs, scenario.timeline().lastDay(), counting);
        caught = Math.min(people.population, heads(Flexible.INITIAL_INFECTED));
    }

    @Override
    public void advance(int day) {
        this.day = day;
        counting.startDay();
        people.infected = people.spreaders.total() + caught;
        admitCohort();
        travel();
        test();
        startIllnesses();
        endIllnesses();
        vaccinate();
        transmit();
        peakIsolated.offer(day, people.isolated.total());
    }

    private void admitCohort() {
        double owed = people.susceptible.recall();
        if (owed > caught) {
            caveats.noteMadeUpPositives(owed - caught);
            caught = owed;
        }
        double inflow = today.get(Flexible.INFECTED_INFLOW);
        double arrivals = inflow > 0 ? heads(Flexible.INFECTED_INFLOW) : 0;
        if (arrivals > 0) {
            caveats.noteArrivals(arrivals);
        }
        if (extinction == Flexible.Extinction.WORKBOOK && day > 1 && caught - owed + arrivals < workbookCutoff()) {
            caveats.noteDroppedCohort(day, caught - owed);
            caveats.noteSuppressed(day, caught - owed);
            caught = owed;
        }
        double drawn = people.susceptible.infect(caught);
        double cohort = (drawn > owed ? drawn - owed : 0) + arrivals;
        people.spreaders.add(
                cohort, day + today.days(Flexible.LATENT_PERIOD) + 1, today.get(Flexible.SYMPTOMATIC_RATE));
        people.population += arrivals;
        people.newInfections = drawn + arrivals;
        people.cumulativeInfections += people.newInfections;
        transmitted = day > 1 ? drawn : 0;
    }

    private double workbookCutoff() {
        return today.get(Flexible.INFECTIOUS_CAPACITY) / today.get(Flexible.LATENT_PERIOD) - WORKBOOK_MARGIN;
    }

    private void travel() {
        if (today.get(Flexible.INFECTED_INFLOW) < 0) {
            double infectedLeavers = -heads(Flexible.INFECTED_INFLOW);
            caveats.noteShortfall(
                    Flexible.INFECTED_INFLOW, day, infectedLeavers, people.spreaders.thin(day, infectedLeavers));
            people.recountPopulation();
        }
        double inflow = heads(Flexible.SUSCEPTIBLE_INFLOW);
        if (inflow > 0) {
            people.susceptible.add(inflow);
            people.population += inflow;
        } else if (inflow < 0) {
            caveats.noteShortfall(Flexible.SUSCEPTIBLE_INFLOW, day, -inflow, people.susceptible.draw(-inflow));
            people.recountPopulation();
        }
    }

    private void test() {
        people.newTestIsolated = positivesToIsolate > 0 ? isolatePositives() : 0;
        people.tests = heads(Flexible.DAILY_TESTS);
        people.newTestPositives = people.tests > 0 ? findPositives(people.tests) : 0;
        positivesToIsolate = counting.share(people.newTestPositives, today.get(Flexible.TEST_ISOLATION_RATE));
    }

    private double isolatePositives() {
        double isolated = asPublished
                ? people.susceptible.lend(positivesToIsolate)
                : people.spreaders.thin(day, positivesToIsolate);
        caveats.noteShortfall(Flexible.DAILY_TESTS, day, positivesToIsolate, isolated);
        people.isolated.admit(
                day, isolated, today.days(Flexible.TEST_ISOLATION_PERIOD), today.get(Flexible.ISOLATION_FATALITY_RATE));
        totalTestIsolated += isolated;
        return isolated;
    }

    private double findPositives(double tests) {
        double expected = Rows.ratio(tests * today.get(Flexible.TEST_BIAS) * people.infected, people.population);
        double most = Math.min(tests, people.infected);
        double positives = Math.min(expected, most);
        caveats.noteShortfall(Flexible.DAILY_TESTS, day, expected, positives);
        return counting.isWhole() ? counting.share(most, Rows.ratio(positives, most)) : positives;
    }

    private void startIllnesses() {
        int stay = today.days(Flexible.RECOVERY_PERIOD) - today.days(Flexible.LATENT_PERIOD);
        people.newSymptomatic = people.spreaders.symptomaticOnsets.take(day);
        people.isolated.admit(day, people.newSymptomatic, stay, today.get(Flexible.ISOLATION_FATALITY_RATE));
        people.newAsymptomatic = people.spreaders.asymptomaticOnsets.take(day);
        people.spreaders.asymptomatic.admit(
                day, people.newAsymptomatic, stay, today.get(Flexible.COMMUNITY_FATALITY_RATE));
    }

    private void endIllnesses() {
        people.newDeaths = people.isolated.deaths.take(day) + people.spreaders.asymptomatic.deaths.take(day);
        people.deaths += people.newDeaths;
        people.newRecovered = recover(people.isolated, people.afterIsolation)
                + recover(people.spreaders.asymptomatic, people.afterAsymptomatic);
        people.newWaned = wane(people.afterIsolation) + wane(people.afterAsymptomatic);
    }

    private double recover(Illness illness, Immunity immunity) {
        double recovered = illness.recoveries.take(day);
        immunity.add(
                day,
                recovered,
                today.get(Flexible.INFECTION_IMMUNITY_DAYS),
                today.get(Flexible.INFECTION_WANING_SHARE));
        return recovered;
    }

    private double wane(Immunity immunity) {
        double waned = immunity.wane(day);
        if (waned > 0) {
            people.susceptible.recount();
        }
        return waned;
    }

    private void vaccinate() {
        people.newWaned += wane(people.vaccinated);
        double share =
                today.get(Flexible.DAILY_VACCINATION_RATE) + (today.get(Flexible.VACCINATION_COVERAGE) - coverage);
        coverage = today.get(Flexible.VACCINATION_COVERAGE);
        people.newVaccinated = share > 0 ? giveDoses(headsOf(Flexible.DAILY_VACCINATION_RATE, share)) : 0;
        if (today.get(Flexible.BREAKTHROUGH_SHARE) > breakthroughShare) {
            failVaccines(
                    headsOf(Flexible.BREAKTHROUGH_SHARE, today.get(Flexible.BREAKTHROUGH_SHARE) - breakthroughShare));
            breakthroughShare = today.get(Flexible.BREAKTHROUGH_SHARE);
        }
    }

    private double giveDoses(double doses) {
        double given = people.susceptible.draw(doses);
        Parameter source = today.get(Flexible.DAILY_VACCINATION_RATE) > 0
                ? Flexible.DAILY_VACCINATION_RATE
                : Flexible.VACCINATION_COVERAGE;
        caveats.noteShortfall(source, day, doses, given);
        people.vaccinated.add(
                day, given, today.get(Flexible.VACCINE_IMMUNITY_DAYS), today.get(Flexible.VACCINE_WANING_SHARE));
        totalVaccinated += given;
        return given;
    }

    private void failVaccines(double failures) {
        double failed = people.vaccinated.lose(failures);
        caveats.noteShortfall(Flexible.BREAKTHROUGH_SHARE, day, failures, failed);
        people.susceptible.recount();
        people.newWaned += failed;
    }

    /** caught = S · min(1, (pfc / lp) · icf · contact · spreaders / N), contact = (S / N) · max(0, 1 − shield / N). */
    private void transmit() {
        double susceptible = people.susceptible.available();
        double spreaders = people.spreaders.total();
        double community = susceptible + spreaders + (people.recovered() + people.vaccinated.immune);
        // One division serves all three ratios. Its reciprocal would overflow for the last specks of a population.
        double perPerson = community > Double.MIN_NORMAL ? 1 / community : 0;
        double unshielded = 1 - shield() * perPerson;
        people.community = community;
        people.contactRate = unshielded > 0 ? susceptible * perPerson * unshielded : 0;
        double risk = people.contactRate * (Rows.dailySpread(today) * spreaders * perPerson);
        caught = risk < 1 ? counting.share(susceptible, risk) : susceptible;
        if (extinction == Flexible.Extinction.PERSON && spreaders + caught < HALF_A_PERSON && caught > 0) {
            caveats.noteSuppressed(day, caught);
            caught = 0;
        }
    }

    /** The immune who absorb contacts, weighted by how much they mix. */
    private double shield() {
        return today.get(Flexible.ACTIVITY_AFTER_ISOLATION) * shielding(people.afterIsolation)
                + today.get(Flexible.ACTIVITY_AFTER_ASYMPTOMATIC) * shielding(people.afterAsymptomatic)
                + today.get(Flexible.ACTIVITY_VACCINATED) * people.vaccinated.immune;
    }

    private double shielding(Immunity recovered) {
        return asPublished ? recovered.immune + recovered.totalInfections : recovered.immune;
    }

    private double heads(Parameter headCount) {
        return counting.heads(headCount, today.get(headCount));
    }

    /** The head count for a share of the day-1 population. */
    private double headsOf(Parameter source, double share) {
        return counting.heads(source, share * today.get(Flexible.POPULATION));
    }

    @Override
    public double get(Field field) {
        return Rows.get((FlexibleField) field, people, today);
    }

    @Override
    public double infected() {
        return people.infected;
    }

    @Override
    public double cumulativeInfections() {
        return people.cumulativeInfections;
    }

    @Override
    public double transmitted() {
        return transmitted;
    }

    @Override
    public double cumulativeDeaths() {
        return people.deaths;
    }

    @Override
    public boolean isQuiet() {
        return people.infected < HALF_A_PERSON
                && people.isolated.total() < HALF_A_PERSON
                && people.spreaders.total() + caught < HALF_A_PERSON
                && !today.isPositiveAfter(day, Flexible.INFECTED_INFLOW);
    }

    @Override
    public double mostInfectionsToCome() {
        // The published accounting makes up infections for as long as tests find anyone.
        return asPublished && positivesToIsolate > 0
                ? Double.POSITIVE_INFINITY
                : new Outlook(people, today, day).mostInfections(caught);
    }

    @Override
    public int waveQuietDays() {
        return (int) today.schedule(Flexible.RECOVERY_PERIOD).valueOn(1) + 1;
    }

    @Override
    public void report(Report outcome) {
        peakIsolated.report(outcome, Flexible.PEAK_ISOLATED, Flexible.PEAK_ISOLATED_DAY);
        outcome.set(Measure.TOTAL_DEATHS, people.deaths);
        outcome.set(Measure.BASIC_REPRODUCTION_NUMBER, basicReproductionNumber);
        outcome.set(Flexible.TOTAL_TEST_ISOLATED, totalTestIsolated);
        outcome.set(Flexible.TOTAL_REINFECTIONS, people.totalReinfections());
        outcome.set(Flexible.TOTAL_BREAKTHROUGH_INFECTIONS, people.vaccinated.totalInfections);
        outcome.set(Flexible.TOTAL_VACCINATED, totalVaccinated);
        outcome.set(Flexible.PUBLISHED_CAPACITY_THRESHOLD, capacityThreshold);
        caveats.report(outcome, options);
    }
}
