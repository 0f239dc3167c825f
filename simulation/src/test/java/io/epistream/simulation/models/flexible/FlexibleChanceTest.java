package io.epistream.simulation.models.flexible;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.errors;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epistream.protocol.Results;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.Measure;
import io.epistream.simulation.Histories;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlexibleChanceTest {
    /** Every step has something to do. */
    private static final String BUSY = """
            'parameters': {'population': %s, 'initialInfected': %s, 'infectiousCapacity': 1.5, 'symptomaticRate': 0.6,
              'dailyTests': %s, 'testBias': 3, 'testIsolationRate': 0.7, 'communityFatalityRate': 0.02,
              'isolationFatalityRate': 0.05, 'dailyVaccinationRate': 0.00213, 'vaccineImmunityDays': 30,
              'vaccineWaningShare': 0.6, 'infectionImmunityDays': 3, 'infectionWaningShare': 0.5%s}""";

    private static Results busy(int days, int seed, String more) {
        return run(
                "{'days': %d, 'options': {'chance': true, 'seed': %d}, 'output': {'fields': 'all', 'decimals': 'full'}, %s}"
                        .formatted(days, seed, BUSY.formatted(5000, 300.5, 40.5, more)));
    }

    @ParameterizedTest
    @CsvSource({"1, 0.6863", "3, 0.3233"})
    void aFewCasesDieOutAsOftenAsPoissonOffspringDo(int cases, double exact) {
        Histories.assertDiesOut(
                "{'days': 250, 'parameters': {'population': 1e8, 'initialInfected': %d}}".formatted(cases),
                Histories.sample(1500, 40_000),
                400,
                exact);
    }

    @Test
    void aLargeOutbreakHasTheMeanOfTheRunWithoutChance() {
        String request = "{'parameters': {'population': 1e8, 'initialInfected': 1000}}";
        assertThat(Histories.mean(
                        Histories.of(request, Histories.sample(20, 1000), DayListener.NONE), Measure.TOTAL_INFECTIONS))
                .isCloseTo(number(run(request), "totalInfections"), withinPercentage(0.5));
    }

    @Test
    void soHasEveryTotalWhenEveryStepActs() {
        String request = "{'days': 200, %s}"
                .formatted(BUSY.formatted(1e8, 1e5, 1e6, ", 'susceptibleInflow': -900.5, 'infectedInflow': -50.5"));
        Results plain = run(request);
        List<Outcome> outcomes = Histories.of(request, 10, DayListener.NONE);
        for (Measure measure : List.of(
                Measure.TOTAL_INFECTIONS,
                Measure.TOTAL_DEATHS,
                Flexible.TOTAL_TEST_ISOLATED,
                Flexible.TOTAL_REINFECTIONS,
                Flexible.TOTAL_BREAKTHROUGH_INFECTIONS,
                Flexible.TOTAL_VACCINATED)) {
            assertThat(Histories.mean(outcomes, measure))
                    .as(measure.name())
                    .isCloseTo(number(plain, measure.name()), withinPercentage(0.3));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ", 'susceptibleInflow': 2.5, 'infectedInflow': 0.3",
                ", 'susceptibleInflow': -3.5, 'infectedInflow': -0.3"
            })
    void peopleAreWholeAndConserved(String travel) {
        Results results = busy(200, 3, travel);
        for (FlexibleField field : FlexibleField.values()) {
            if (!Set.of("contactRate", "reproductionNumber", "testPositivity").contains(field.key())) {
                assertThat(Arrays.stream(column(results, field.key())))
                        .as(field.key())
                        .allMatch(people -> people >= 0 && people == Math.rint(people));
            }
        }
        results.days()
                .forEach(day -> assertThat(
                                Stream.of("susceptible", "spreaders", "isolated", "recovered", "vaccinated", "deaths")
                                        .mapToDouble(day::get)
                                        .sum())
                        .isEqualTo(travel.isEmpty() ? 5000 : day.get("population")));
        assertThat(number(results, "totalReinfections")).isPositive();
    }

    @Test
    void aSeedIsOneHistoryHoweverLongTheRun() {
        double[] infected = column(busy(60, 1, ""), "infected");
        assertThat(column(busy(200, 1, ""), "infected")).startsWith(infected);
        assertThat(column(busy(60, 2, ""), "infected")).isNotEqualTo(infected);
    }

    @Test
    void anEchoedRequestGivesTheSameRecords() {
        Results first = busy(60, -7, "");
        assertThat(column(run(first.summary().request()), "infected")).isEqualTo(column(first, "infected"));
    }

    @Test
    void aRunEndsWhenNobodyIsInfected() {
        Results results =
                run("{'options': {'chance': true}, 'parameters': {'population': 2000, 'initialInfected': 30}}");
        double[] infected = column(results, "infected");
        double[] isolated = column(results, "isolated");
        int last = infected.length - 1;
        assertThat(infected[last] + isolated[last]).isZero();
        assertThat(infected[last - 1] + isolated[last - 1]).isPositive();
        assertThat(warnings(results)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'options': {'chance': true, 'accounting': 'published'}} | /options/accounting | corrected
            {'options': {'chance': true, 'extinction': 'workbook'}}  | /options/extinction | nobody is infected
            {'options': {'chance': 0.5}}                             | /options/chance     | true or false
            {'options': {'chance': true, 'seed': 1.5}}               | /options/seed       | whole number
            {'model': 'sirvvd', 'parameters': {'reproductionNumber': 2}, 'options': {'chance': true}} | /options/chance     | custom
            """)
    void whatHasNoMeaningForWholePeopleIsRejected(String request, String path, String words) {
        assertThat(errors(request)).singleElement().satisfies(problem -> {
            assertThat(problem.path()).isEqualTo(path);
            assertThat(problem.message()).contains(words);
        });
    }
}
