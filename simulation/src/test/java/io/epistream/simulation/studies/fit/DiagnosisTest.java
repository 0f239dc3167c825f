package io.epistream.simulation.studies.fit;

import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnosisTest {
    private static final String FLOW = "newInfections";

    @Test
    void weeklySumsAmongNullsGetAWarningAndFitRightWithTheirPeriod() {
        ObjectNode request = Fits.stored("weekly-sums");
        assertThat(warnings(run(request))).contains("countsLookSummed");

        ObjectNode observed = Fits.observedIn(request).put("period", 1);
        assertThat(warnings(run(request))).doesNotContain("countsLookSummed");

        double[] weeks = Arrays.stream(Json.doubles(observed.path("values")))
                .filter(Double::isFinite)
                .toArray();
        observed.put("period", 7).set("values", Json.numbers(weeks));
        Results results = run(request);
        assertThat(Fits.estimate(results, "infectiousCapacity", "value")).isCloseTo(1.2, within(0.0005));
        assertThat(warnings(results)).containsExactly("stillRunning");
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void soDoSumsAmongZerosAfterDailyCountsAndTotalsThatAreRepeated(Fits model) {
        double[] counts = Fits.poisson(model.exact(FLOW), 1);
        for (int i = 42; i < counts.length; i++) {
            if (i % 7 < 6) {
                counts[i + 1] += counts[i];
                counts[i] = 0;
            }
        }
        assertThat(model.fit(FLOW, counts, "").summary().warnings().toString())
                .contains("countsLookSummed", "from day 42 the counts come about every 7 days");
        assertThat(model.fit("cumulativeInfections", Fits.totals(counts), "")
                        .summary()
                        .warnings()
                        .toString())
                .contains("countsLookSummed", "only repeated");
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void missingWeekendsAndWeeklyStocksDoNotLookSummed(Fits model) {
        double[] counts = Fits.poisson(model.exact(FLOW), 1);
        Arrays.setAll(counts, i -> i % 7 < 5 ? counts[i] : Double.NaN);
        assertThat(warnings(model.fit(FLOW, counts, ""))).containsExactly("stillRunning");
        for (String field : List.of("infected", "cumulativeInfections")) {
            double[] stock = model.exact(field);
            Arrays.setAll(stock, i -> i % 7 == 6 ? stock[i] : Double.NaN);
            assertThat(warnings(model.fit(field, stock, ""))).containsExactly("stillRunning");
        }
    }

    @Test
    void anEstimateOnTheEdgeOfExtinctionGetsAWarningAndAnIntervalAlongTheEdge() {
        ObjectNode request = Fits.stored("early-start");
        Results results = run(request);
        assertThat(warnings(results)).contains("atCliff").doesNotContain("notIdentifiable");
        assertThat(Fits.estimate(results, "infectiousCapacity", "value")).isCloseTo(1.028, within(0.001));
        assertThat(Fits.estimate(results, "infectiousCapacity", "low")).isCloseTo(1.024, within(0.0005));

        request.putObject("options").put("extinction", "none");
        assertThat(warnings(run(request))).doesNotContain("atCliff");
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void anEstimateNearABoundOfZeroIsOnNoCliff(Fits model) {
        String request =
                model.request(FLOW, model.exact(FLOW), "", "").replace("'min':1,'max':1000", "'min':0,'max':300000");
        Results results = run(request);
        assertThat(Fits.estimate(results, "initialInfected", "value")).isCloseTo(20, withinPercentage(1));
        assertThat(warnings(results)).doesNotContain("atCliff");
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson", "negativeBinomial", "leastSquares"})
    void oneWaveFittedToThreeIsPoorByDayAndByWeekInEitherModel(String loss) {
        ObjectNode request = Fits.stored("three-waves");
        request.withObject("/study").put("loss", loss).put("starts", 2);
        assertThat(warnings(run(request))).contains("poorFit");

        double[] weeks = Fits.weekly(Json.doubles(Fits.observedIn(request).path("values")));
        for (Fits model : Fits.values()) {
            assertThat(warnings(run(model.request(FLOW, weeks, ",'period':7", ",'loss':'" + loss + "'"))))
                    .contains("poorFit");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson", "negativeBinomial", "leastSquares"})
    void noiseAloneIsNoPoorFit(String loss) {
        double[] means = Fits.FLEXIBLE.exact(FLOW);
        double[] few = Arrays.stream(means).map(mean -> mean / 2000).toArray();
        String study = ",'loss':'%s','reportedShare':%s".formatted(loss, loss.equals("poisson") ? 0.0005 : 1);
        for (int seed = 0; seed < Integer.getInteger("epistream.fits", 10); seed++) {
            RandomDataGenerator random = new RandomDataGenerator(seed);
            double[] counts = switch (loss) {
                case "poisson" -> Fits.poisson(few, seed);
                case "negativeBinomial" -> Fits.negativeBinomial(means, 2, seed);
                // Near 0, noise of one size would be cut off, and so not be noise about the curve.
                default ->
                    Arrays.stream(means)
                            .map(mean -> mean < 3000 ? Double.NaN : Math.max(0, random.nextNormal(mean, 1500)))
                            .toArray();
            };
            assertThat(warnings(run(Fits.FLEXIBLE.request(FLOW, counts, "", study))))
                    .as("seed %d", seed)
                    .doesNotContain("poorFit", "countsLookSummed", "atCliff");
        }
    }
}
