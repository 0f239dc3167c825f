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

    final Inputs inputs;
    final People people;
    Today today;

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

    // Most runs never have these, and each would add to every day.
    private boolean hasAsymptomatic;
    private boolean hasWaning;
    private boolean hasBegunTesting;
    private boolean hasBegunVaccinating;
    private double positivesToIsolate;
    private double coverage;
    private double breakthroughShare;

    Stratum(Scenario scenario, Inputs inputs, Counting counting, Caveats caveats) {
        this.inputs = inputs;
        today = new Today(inputs);
        this.counting = counting;
        this.caveats = caveats;
        asPublished = Flexible.ACCOUNTING.in(scenario.options()) == Flexible.Accounting.PUBLISHED;
        extinction = Flexible.EXTINCTION.in(scenario.options());
        people = new People(inputs, scenario.timeline().lastDay(), counting);
        caught = Math.min(
                people.population, counting.heads(Flexible.INITIAL_INFECTED, inputs.get(Flexible.INITIAL_INFECTED)));
    }

    /** Takes the morning count. {@code anyChanged} is whether any stratum's inputs have. */
    void begin(int day, boolean anyChanged) {
        this.day = day;
        if (anyChanged && inputs.changedOn() == day) {
            today = day == 1 ? today : new Today(inputs);
            hasAsymptomatic |= today.symptomaticRate < 1;
            hasWaning |= !Double.isNaN(today.infectionImmunityDays);
            hasBegunTesting |= today.dailyTests > 0;
            hasBegunVaccinating |=
                    today.dailyVaccinationRate > 0 || today.vaccinationCoverage > 0 || today.breakthroughShare > 0;
        }
        people.infected = people.spreading + caught;
    }

    void admitCohort() {
        double owed = people.susceptible.recall();
        if (owed > caught) {
            caveats.noteMadeUpPositives(owed - caught);
            caught = owed;
        }
        double inflow = today.infectedInflow;
        double arrivals = inflow > 0 ? counting.heads(Flexible.INFECTED_INFLOW, today.infectedInflow) : 0;

        if (extinction == Flexible.Extinction.WORKBOOK && day > 1 && caught - owed + arrivals < workbookCutoff()) {
            caveats.noteDroppedCohort(day, caught - owed);
            caveats.noteSuppressed(day, caught - owed);
            caught = owed;
        }
        double drawn = people.susceptible.infect(caught);
        double cohort = (drawn > owed ? drawn - owed : 0) + arrivals;
        people.spreaders.add(cohort, day + today.latentPeriod + 1, today.symptomaticRate);
        people.population += arrivals;
        people.newInfections = drawn + arrivals;
        people.cumulativeInfections += people.newInfections;
        transmitted = day > 1 ? drawn : 0;
    }

    private double workbookCutoff() {
        return today.capacityADay - WORKBOOK_MARGIN;
    }

    void travel() {
        if (!today.hasTravel) {
            return;
        }
        if (today.infectedInflow < 0) {
            double infectedLeavers = -counting.heads(Flexible.INFECTED_INFLOW, today.infectedInflow);
            caveats.noteShortfall(
                    Flexible.INFECTED_INFLOW, day, infectedLeavers, people.spreaders.thin(day, infectedLeavers));
            people.recountPopulation();
        }
        double inflow = counting.heads(Flexible.SUSCEPTIBLE_INFLOW, today.susceptibleInflow);
        if (inflow > 0) {
            people.susceptible.add(inflow);
            people.population += inflow;
        } else if (inflow < 0) {
            caveats.noteShortfall(Flexible.SUSCEPTIBLE_INFLOW, day, -inflow, people.susceptible.draw(-inflow));
            people.recountPopulation();
        }
    }

    void test() {
        if (!hasBegunTesting) {
            return;
        }
        people.newTestIsolated = positivesToIsolate > 0 ? isolatePositives() : 0;
        people.tests = counting.heads(Flexible.DAILY_TESTS, today.dailyTests);
        people.newTestPositives = people.tests > 0 ? findPositives(people.tests) : 0;
        positivesToIsolate = counting.share(people.newTestPositives, today.testIsolationRate);
    }

    private double isolatePositives() {
        double isolated = asPublished
                ? people.susceptible.lend(positivesToIsolate)
                : people.spreaders.thin(day, positivesToIsolate);
        caveats.noteShortfall(Flexible.DAILY_TESTS, day, positivesToIsolate, isolated);
        people.isolated.admit(day, isolated, today.testIsolationPeriod, today.isolationFatalityRate);
        totalTestIsolated += isolated;
        return isolated;
    }

    private double findPositives(double tests) {
        double expected = Rows.ratio(tests * today.testBias * people.infected, people.population);
        double most = Math.min(tests, people.infected);
        double positives = Math.min(expected, most);
        caveats.noteShortfall(Flexible.DAILY_TESTS, day, expected, positives);
        return counting.isWhole() ? counting.share(most, Rows.ratio(positives, most)) : positives;
    }

    void startIllnesses() {
        people.newSymptomatic = people.spreaders.symptomaticOnsets.take(day);
        people.isolated.admit(day, people.newSymptomatic, today.stay, today.isolationFatalityRate);
        if (hasAsymptomatic) {
            people.newAsymptomatic = people.spreaders.asymptomaticOnsets.take(day);
            people.spreaders.asymptomatic.admit(day, people.newAsymptomatic, today.stay, today.communityFatalityRate);
        }
    }

    void endIllnesses() {
        people.newDeaths = people.isolated.deaths.take(day);
        people.newRecovered = recover(people.isolated, people.afterIsolation);
        if (hasAsymptomatic) {
            people.newDeaths += people.spreaders.asymptomatic.deaths.take(day);
            people.newRecovered += recover(people.spreaders.asymptomatic, people.afterAsymptomatic);
        }
        people.deaths += people.newDeaths;
        people.newWaned = hasWaning ? wane(people.afterIsolation) + wane(people.afterAsymptomatic) : 0;
    }

    private double recover(Illness illness, Immunity immunity) {
        double recovered = illness.recoveries.take(day);
        immunity.add(day, recovered, today.infectionImmunityDays, today.infectionWaningShare);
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
        if (!hasBegunVaccinating) {
            return;
        }
        people.newWaned += wane(people.vaccinated);
        double share = today.dailyVaccinationRate + (today.vaccinationCoverage - coverage);
        coverage = today.vaccinationCoverage;
        people.newVaccinated = share > 0 ? giveDoses(headsOf(Flexible.DAILY_VACCINATION_RATE, share)) : 0;
        if (today.breakthroughShare > breakthroughShare) {
            failVaccines(headsOf(Flexible.BREAKTHROUGH_SHARE, today.breakthroughShare - breakthroughShare));
            breakthroughShare = today.breakthroughShare;
        }
    }

    private double giveDoses(double doses) {
        double given = people.susceptible.draw(doses);
        Parameter source =
                today.dailyVaccinationRate > 0 ? Flexible.DAILY_VACCINATION_RATE : Flexible.VACCINATION_COVERAGE;
        caveats.noteShortfall(source, day, doses, given);
        people.vaccinated.add(day, given, today.vaccineImmunityDays, today.vaccineWaningShare);
        totalVaccinated += given;
        return given;
    }

    private void failVaccines(double failures) {
        double failed = people.vaccinated.lose(failures);
        caveats.noteShortfall(Flexible.BREAKTHROUGH_SHARE, day, failures, failed);
        people.susceptible.recount();
        people.newWaned += failed;
    }

    /** Takes the evening count. Those who mix tonight are neither isolated nor dead. */
    void end() {
        people.spreading = people.spreaders.total();
        people.community =
                people.susceptible.available() + people.spreading + (people.recovered() + people.vaccinated.immune);
    }

    /** Each susceptible person is infected with this chance, or surely if it is above 1. */
    void expose(double susceptible, double risk) {
        caught = risk < 1 ? counting.share(susceptible, risk) : susceptible;
    }

    /** The immune who absorb contacts, weighted by how much they mix. */
    double shield() {
        return today.activityAfterIsolation * shielding(people.afterIsolation)
                + today.activityAfterAsymptomatic * shielding(people.afterAsymptomatic)
                + today.activityVaccinated * people.vaccinated.immune;
    }

    private double shielding(Immunity recovered) {
        return asPublished ? recovered.immune + recovered.totalInfections : recovered.immune;
    }

    /** The head count for a share of the day-1 population. */
    private double headsOf(Parameter source, double share) {
        return counting.heads(source, share * today.population);
    }

    double get(FlexibleField field) {
        return Rows.get(field, people, today);
    }

    /** A bound on the infections to come, if it were on its own. */
    double mostInfectionsToCome() {
        // The published accounting makes up infections for as long as tests find anyone.
        return asPublished && positivesToIsolate > 0
                ? Double.POSITIVE_INFINITY
                : new Outlook(people, inputs, day).mostInfections(caught);
    }
}
