package io.epistream.simulation.models.custom;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.errors;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epistream.protocol.Results;
import io.epistream.protocol.model.Measure;
import io.epistream.simulation.Histories;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JumpProcessTest {
    private static final int RUNS = Histories.sample(300, 10_000);

    /** One compartment, {@code infected}, with births and deaths. */
    private static String oneKind(int days, double start, String births, String deathRate) {
        return """
                {'model': 'custom', 'days': %d, 'definition': {'compartments': {'infected': %s}, 'flows': [
                  {'name': 'newInfections', 'to': 'infected', 'rate': '%s'}, {'from': 'infected', 'rate': '%s'}]}}""".formatted(days, start, births, deathRate);
    }

    /** The rule of the SBML stochastic test suite (Evans, Gillespie and Wilkinson). */
    private static void assertMoments(
            String request, int days, IntToDoubleFunction mean, IntToDoubleFunction variance) {
        double[] sums = new double[days + 1];
        double[] squares = new double[days + 1];
        Histories.of(request, RUNS, (day, row) -> {
            double off = row.infected() - mean.applyAsDouble(day);
            sums[day] += off;
            squares[day] += off * off;
        });
        assertThat(IntStream.rangeClosed(1, days)
                        .mapToDouble(day -> sums[day] / Math.sqrt(RUNS * variance.applyAsDouble(day)))
                        .filter(z -> !(Math.abs(z) < 3)))
                .as("means that miss")
                .hasSizeLessThanOrEqualTo(2);
        assertThat(IntStream.rangeClosed(1, days)
                        .mapToDouble(
                                day -> Math.sqrt(RUNS / 2.0) * (squares[day] / RUNS / variance.applyAsDouble(day) - 1))
                        .filter(y -> !(Math.abs(y) < 5)))
                .as("variances that miss")
                .hasSizeLessThanOrEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 10, 10_000})
    void birthsAndDeathsHaveTheirExactMoments(int start) {
        IntToDoubleFunction growth = day -> Math.exp(-0.01 * day);
        assertMoments(
                oneKind(50, start, "0.1 * infected", "0.11"),
                50,
                day -> start * growth.applyAsDouble(day),
                day -> start * growth.applyAsDouble(day) * (growth.applyAsDouble(day) - 1) * 0.21 / -0.01);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, 1000})
    void arrivalsAndDeathsArePoisson(int arrivals) {
        IntToDoubleFunction mean = day -> arrivals / 0.1 * (1 - Math.exp(-0.1 * day));
        assertMoments(oneKind(50, 0, String.valueOf(arrivals), "0.1"), 50, mean, mean);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 5000})
    void aRateFollowsTheTimeWithinADay(int scale) {
        IntToDoubleFunction mean = day -> scale * (double) day * day * day / 3;
        assertMoments(oneKind(4, 0, scale + " * t^2", "0"), 4, mean, mean);
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 4})
    void oneCaseDiesOutOnceInItsReproductionNumber(double number) {
        Histories.assertDiesOut(
                "{'model': 'seir', 'days': %d, 'parameters': {'reproductionNumber': %s}}"
                        .formatted((int) (160 / number), number),
                Histories.sample(400, 10_000),
                30,
                1 / number);
    }

    @Test
    void soItDoesAmongManyEventsOfAnotherKind() {
        Histories.assertDiesOut(
                "{'model': 'seir', 'days': 80, 'parameters': {'population': 1e10, 'vaccinationRate': 1e-6}}",
                Histories.sample(400, 10_000),
                30,
                0.5);
    }

    @Test
    void aLargeOutbreakHasTheMeansOfTheRunWithoutChance() {
        String request = "{'model': 'seir', 'parameters': {'population': 1e7, 'initialInfected': 1000}}";
        Results plain = run(request);
        List<Outcome> outcomes = Histories.of(request, Histories.sample(10, 500), DayListener.NONE);
        assertThat(Histories.mean(outcomes, Measure.TOTAL_INFECTIONS))
                .isCloseTo(number(plain, "totalInfections"), withinPercentage(0.3));
        assertThat(Histories.mean(outcomes, Measure.PEAK_INFECTED))
                .isCloseTo(number(plain, "peakInfected"), withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({"30, 3", "20000, 3", "1e11, 3", "20000, 0.1"})
    void peopleAreWholeAndConserved(double population, double latentPeriod) {
        Results results = run("""
                {'model': 'seir', 'days': 150, 'options': {'chance': true}, 'output': {'fields': 'all', 'decimals': 'full'},
                 'parameters': {'population': %s, 'initialInfected': 10.5, 'initialRecovered': 3.2, 'reproductionNumber': 30,
                   'latentPeriod': %s, 'fatalityRate': 0.1, 'vaccinationRate': 0.01, 'waningRate': 0.05}}""".formatted(population, latentPeriod));
        results.days().forEach(day -> {
            List<Double> people = Stream.of("susceptible", "exposed", "infectious", "recovered", "vaccinated", "deaths")
                    .map(day::get)
                    .toList();
            assertThat(people).allMatch(count -> count >= 0 && count == Math.rint(count));
            assertThat(people.stream().reduce(0.0, Double::sum)).isEqualTo(population);
        });
        assertThat(Arrays.stream(column(results, "newDeaths")).sum())
                .isPositive()
                .isEqualTo(number(results, "totalDeaths"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'model': 'seir', 'parameters': {",
                "'parameters': {'infectiousCapacity': 1.5, ",
                "'model': 'seir', 'parameters': {'transmissionFactor': [{'from': 70, 'to': 110, 'value': 0.2}], "
            })
    void ripplesOfChanceAreNoWaves(String start) {
        String request = "{'days': 400, " + start + "'population': 2e5, 'initialInfected': 30}}";
        assertThat(Histories.of(request, 10, Measure.WAVE_COUNT)).containsOnly(number(run(request), "waveCount"));
    }

    @Test
    void aRunEndsWhenNobodyIsInfected() {
        double[] infected = column(
                run(
                        "{'model': 'seir', 'options': {'chance': true}, 'parameters': {'population': 5000, 'initialInfected': 20, 'vaccinationRate': 0.001}}"),
                "infected");
        assertThat(infected).endsWith(0);
        assertThat(Arrays.copyOf(infected, infected.length - 1)).doesNotContain(0);
    }

    @Test
    void butNotWhileCasesAreStillToArrive() {
        Results results = run("""
                {'model': 'custom', 'options': {'chance': true}, 'parameters': {'imports': [{'from': 300, 'to': 300, 'value': 50}]},
                 'definition': {'parameters': {'imports': 0}, 'compartments': {'infected': 1}, 'flows': [
                  {'name': 'newInfections', 'to': 'infected', 'rate': 'imports'}, {'from': 'infected', 'rate': 1}]}}""");
        assertThat(number(results, "daysSimulated")).isBetween(301.0, 330.0);
    }

    @ParameterizedTest
    @CsvSource({"5 - t, 0.1, turns negative on day 6", "infected^2, 0, flow newInfections", "1e9, 1e7, too fast"})
    void aRateThatMakesNoSenseIsNamed(String births, String deathRate, String words) {
        String request = oneKind(20, 100, births, deathRate).replaceFirst("\\{", "{'options': {'chance': true}, ");
        assertThat(errors(request))
                .singleElement()
                .satisfies(problem -> assertThat(problem.message()).contains(words));
    }
}
