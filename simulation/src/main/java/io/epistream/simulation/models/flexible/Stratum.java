package io.epistream.simulation.models.flexible;

import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Inputs;

/** One group in one region, or everyone if there is no structure, and the six steps of the day that it takes by itself. */
final class Stratum {
    /** The workbook drops a cohort that is this far below pfc / lp. */
    private static final double WORKBOOK_MARGIN = 0.0001;

    final Inputs today;
    final People people;

    /** Last night's infections, who become today's cohort. */
    double caught;

    double transmitted;
    double totalTestIsolated;
    double totalVaccinated;

    private final boolean asPublished;
    private final Flexible.Extinction extinction;
    private final Counting counting;
    private final Caveats caveats;
    private int day;
    private double positivesToIsolate;
    private double coverage;
    private double breakthroughShare;

    Stratum(Scenario scenario, Inputs inputs, Counting counting, Caveats caveats) {
        today = inputs;
        this.counting = counting;
        this.caveats = caveats;
        asPublished = Flexible.ACCOUNTING.in(scenario.options()) == Flexible.Accounting.PUBLISHED;
        extinction = Flexible.EXTINCTION.in(scenario.options());
        people = new People(inputs, scenario.timeline().lastDay(), counting);
        caught = Math.min(people.population, heads(Flexible.INITIAL_INFECTED));
    }

    /** Takes the morning count. */
    void begin(int day) {
        this.day = day;
        people.infected = people.spreaders.total() + caught;
    }

    void admitCohort() {
        double owed = people.susceptible.recall();
        if (owed > caught) {
            caveats.noteMadeUpPositives(owed - caught);
            caught = owed;
        }
        double inflow = today.get(Flexible.INFECTED_INFLOW);
        double arrivals = inflow > 0 ? heads(Flexible.INFECTED_INFLOW) : 0;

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

    void travel() {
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

    void test() {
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

    void startIllnesses() {
        int stay = today.days(Flexible.RECOVERY_PERIOD) - today.days(Flexible.LATENT_PERIOD);
        people.newSymptomatic = people.spreaders.symptomaticOnsets.take(day);
        people.isolated.admit(day, people.newSymptomatic, stay, today.get(Flexible.ISOLATION_FATALITY_RATE));
        people.newAsymptomatic = people.spreaders.asymptomaticOnsets.take(day);
        people.spreaders.asymptomatic.admit(
                day, people.newAsymptomatic, stay, today.get(Flexible.COMMUNITY_FATALITY_RATE));
    }

    void endIllnesses() {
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

    void vaccinate() {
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

    /** Those who mix tonight: neither isolated nor dead. */
    double community() {
        return people.susceptible.available()
                + people.spreaders.total()
                + (people.recovered() + people.vaccinated.immune);
    }

    /** Each susceptible person is infected with this chance, or surely if it is above 1. */
    void expose(double risk) {
        double susceptible = people.susceptible.available();
        caught = risk < 1 ? counting.share(susceptible, risk) : susceptible;
    }

    /** The immune who absorb contacts, weighted by how much they mix. */
    double shield() {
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

    double get(FlexibleField field) {
        return Rows.get(field, people, today);
    }

    /** A bound on the infections to come, if it were on its own. */
    double mostInfectionsToCome() {
        // The published accounting makes up infections for as long as tests find anyone.
        return asPublished && positivesToIsolate > 0
                ? Double.POSITIVE_INFINITY
                : new Outlook(people, today, day).mostInfections(caught);
    }
}
