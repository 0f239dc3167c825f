package io.epistream.simulation.run;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epistream.protocol.Results;
import io.epistream.simulation.numerics.Dice;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignalsByChanceTest {
    private static final String SIGNALS = """
            'signals': {'seen': {'of': 'newInfections', 'share': 0.4, 'delay': {'mean': 5, 'sd': 3}},
              'told': {'of': 'seen', 'delay': [1, 0, 3], 'weekdays': [2, 1, 1, 1, 1, 0.5, 0.5]},
              'beds': {'of': 'seen', 'stay': [1, 2, 0, 3]}}""";

    /** The only infections are those that arrive on each of the first days. */
    private static Results arrivals(double people, int days, boolean chance) {
        return run("""
                {'days': %d, 'startDate': '2024-01-01', 'options': {'chance': %s}, 'output': {'decimals': 'full'}, %s,
                 'parameters': {'initialInfected': 0, 'infectiousCapacity': 0, 'infectedInflow': %s}}""".formatted(days, chance, SIGNALS, people));
    }

    @Test
    void eachDayOfALargeSignalIsCloseToItsMean() {
        Results drawn = arrivals(1e7, 30, true);
        Results plain = arrivals(1e7, 30, false);
        for (String signal : List.of("seen", "told", "beds")) {
            double[] counts = column(drawn, signal);
            double[] means = column(plain, signal);
            for (int day = 0; day < means.length; day++) {
                assertThat(counts[day])
                        .isEqualTo(Math.rint(counts[day]))
                        .isCloseTo(means[day], within(6 * Math.sqrt(means[day])));
            }
            assertThat(counts).isNotEqualTo(means);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 24, 100})
    void fewPeopleAreScatteredInTheirShares(int people) {
        double[] shares = {0, 0.5, 0, 0.001, 0.3, 0.199, 0};
        Scatter scatter = new Scatter(shares, new Dice(people, "test"));
        double[] due = new double[shares.length];
        for (int added = 0; added < 240_000; added += people) {
            scatter.add(people, due);
        }
        assertThat(Arrays.stream(due).sum()).isEqualTo(240_000);
        for (int days = 0; days < shares.length; days++) {
            assertThat(due[days]).isCloseTo(240_000 * shares[days], within(4 * Math.sqrt(240_000 * shares[days])));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexible", "seir"})
    void signalsOnlyWatchAndARunWaitsForEveryoneToBeCounted(String model) {
        String request =
                "{'model': '%s', 'options': {'chance': true}, 'parameters': {'population': 3000, 'initialInfected': 30}%s}";
        Results watched = run(
                request.formatted(
                        model,
                        ", 'signals': {'seen': {'of': 'newInfections', 'delay': {'mean': 60, 'sd': 30}}, 'beds': {'of': 'seen', 'stay': 9}}"));
        assertThat(column(watched, "infected")).startsWith(column(run(request.formatted(model, "")), "infected"));
        double infections = Arrays.stream(column(watched, "newInfections")).sum();
        assertThat(number(watched, "totalSeen")).isEqualTo(infections);
        assertThat(Arrays.stream(column(watched, "beds")).sum()).isEqualTo(9 * infections);
        assertThat(column(watched, "beds")).endsWith(0);
    }
}
