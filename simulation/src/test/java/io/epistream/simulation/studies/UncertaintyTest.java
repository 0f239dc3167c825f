package io.epistream.simulation.studies;

import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.result.SensitivityResult;
import io.epistream.simulation.Requests;
import io.epistream.simulation.numerics.Quantiles;
import io.epistream.simulation.numerics.Samples;
import io.epistream.simulation.numerics.SobolIndices;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncertaintyTest {
    private static final List<Double> LEVELS = List.of(0.0, 0.025, 0.5, 0.9, 1.0);

    private static double bySorting(double[] values, double level) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double position = level * (sorted.length - 1);
        int below = (int) position;
        return position == below
                ? sorted[below]
                : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    @Test
    void quantilesAreThoseOfASort() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 400; round++) {
            int kind = round % 4;
            double[] values = random.doubles(random.nextInt(1, 3000))
                    .map(u -> kind == 0
                            ? u - 0.5
                            : kind == 1
                                    ? Math.floor(3 * u)
                                    : kind == 2 ? Math.pow(1e-300, u) : u < 0.01 ? 0 : 1e6 + u * 1e-7)
                    .toArray();
            assertThat(Quantiles.ofValid(LEVELS, values))
                    .as("round %d", round)
                    .containsExactly(LEVELS.stream()
                            .mapToDouble(level -> bySorting(values, level))
                            .toArray());
        }
    }

    @Test
    void sobolIndicesAreTheIshigamiFunctionsExactOnes() {
        double variance = 49.0 / 8 + 0.1 * Math.pow(Math.PI, 4) / 5 + 0.01 * Math.pow(Math.PI, 8) / 18 + 0.5;
        double first = Math.pow(1 + 0.1 * Math.pow(Math.PI, 4) / 5, 2) / 2 / variance;
        double second = 49.0 / 8 / variance;
        double[][] exact = {{first, 1 - second}, {second, second}, {0, 1 - first - second}};
        ToDoubleFunction<double[]> ishigami = u -> {
            double[] x = Arrays.stream(u).map(each -> Math.PI * (2 * each - 1)).toArray();
            return Math.sin(x[0]) + 7 * Math.pow(Math.sin(x[1]), 2) + 0.1 * Math.pow(x[2], 4) * Math.sin(x[0]);
        };
        double[][] samples = Arrays.stream(Samples.sobol(8192, 6, 1))
                .map(both -> IntStream.range(0, 5)
                        .mapToDouble(k -> ishigami.applyAsDouble(SobolIndices.point(both, k)))
                        .toArray())
                .toArray(double[][]::new);
        List<SensitivityResult.Indices> indices = SobolIndices.estimate(samples, 0, 1, () -> {});
        for (int i = 0; i < 3; i++) {
            List<Interval> pair =
                    List.of(indices.get(i).firstOrder(), indices.get(i).total());
            for (int order = 0; order < 2; order++) {
                assertThat(pair.get(order).value()).isCloseTo(exact[i][order], within(0.01));
                assertThat(exact[i][order])
                        .isBetween(pair.get(order).low(), pair.get(order).high());
            }
        }
    }

    @Test
    void anInputThatChangesNothingHasIndicesOfZero() {
        JsonNode indices =
                run("{'days':200,'study':{'type':'sensitivity','runs':256,'outcomes':['totalInfections','totalDeaths'],"
                                + "'vary':[{'path':'pfc','min':1,'max':2},{'path':'testBias','min':1,'max':9}]}}")
                        .summary()
                        .result()
                        .path("indices");
        assertThat(indices.at("/totalInfections/pfc/total/value").asDouble()).isCloseTo(1, within(0.05));
        assertThat(indices.at("/totalInfections/testBias/total/high").asDouble(-1))
                .isZero();
        assertThat(indices.at("/totalDeaths/pfc/total/value").isNull()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            pfc | 'uniform','min':1,'max':3 | 2 | 0.57735
            lp | 'uniform','min':4,'max':6 | 5 | 0.8165
            pfc | 'normal','mean':5,'sd':0.5 | 5 | 0.5
            pfc | 'normal','mean':1,'sd':1,'min':1 | 1.79788 | 0.60281
            pfc | 'log-normal','mean':2,'sd':0.5 | 2 | 0.5
            pfc | 'logNormal','median':1e-9,'sigma':0.25 | 1.03174e-9 | 2.62019e-10
            syr | 'beta','alpha':2,'beta':6 | 0.25 | 0.14434
            pfc | 'gamma','shape':4,'scale':0.5 | 2 | 1
            pfc | 'triangular','min':0,'mode':0,'max':3 | 1 | 0.70711
            pfc | 'choice','values':[9,1,2],'weights':[0,3,1] | 1.25 | 0.43301
            """)
    void drawsHaveTheirDistributionsMeanAndSpread(String path, String distribution, double mean, double sd) {
        for (String sampling : List.of("latinHypercube", "sobol")) {
            double[] draws =
                    run("{'days':1,'output':{'daily':'none'},'study':{'type':'ensemble','runs':2048,'sampling':'%s','vary':[{'path':'%s','distribution':%s}]}}"
                                    .formatted(sampling, path, distribution))
                            .runs()
                            .mapToDouble(run -> run.settings().path(path).asDouble())
                            .toArray();
            assertThat(Arrays.stream(draws).average().orElseThrow()).isCloseTo(mean, withinPercentage(0.2));
            assertThat(Math.sqrt(Arrays.stream(draws)
                            .map(draw -> (draw - mean) * (draw - mean))
                            .average()
                            .orElseThrow()))
                    .isCloseTo(sd, withinPercentage(1));
        }
    }

    @Test
    void bandsWeeksAndSavingsAreQuantilesOfTheRunsThemselves() {
        String scenario = "'days':100,'output':{'fields':['infected','newCases'],'decimals':'full'}";
        Results ensemble = run("{" + scenario
                + ",'study':{'type':'ensemble','runs':150,'quantiles':[0.9],'vary':[{'path':'pfc','min':1,'max':3}],"
                + "'variants':{'masks':{'parameters':{'icf':0.8}}}}}");
        List<Run> runs = ensemble.runs().toList();
        List<Results> alone = runs.subList(150, 300).stream()
                .map(run -> run("{" + scenario + ",'parameters':{'icf':0.8,'pfc':"
                        + run.settings().path("pfc") + "}}"))
                .toList();
        List<double[]> cases = alone.stream()
                .map(results -> Requests.column(results, "newCases"))
                .toList();
        JsonNode masks = ensemble.summary().result().at("/variants/masks");

        assertThat(ensemble.days().filter(day -> day.variant().equals("masks")).toList())
                .hasSize(100)
                .allSatisfy(day -> assertThat(day.get("newCases"))
                        .isEqualTo(bySorting(
                                cases.stream()
                                        .mapToDouble(days -> days[day.day() - 1])
                                        .toArray(),
                                0.9)));
        assertThat(masks.at("/weekly/newCases/0.9/7").asDouble())
                .isCloseTo(
                        bySorting(
                                cases.stream()
                                        .mapToDouble(days ->
                                                Arrays.stream(days, 49, 56).sum())
                                        .toArray(),
                                0.9),
                        within(1e-6));
        double[] averted = IntStream.range(0, 150)
                .mapToDouble(
                        draw -> runs.get(draw).outcome().path("totalInfections").asDouble()
                                - Requests.number(alone.get(draw), "totalInfections"))
                .toArray();
        assertThat(masks.at("/avertedInfections/0.9").asDouble()).isEqualTo(bySorting(averted, 0.9));
    }

    @Test
    void invalidDrawsAreLeftOutAndTheSeedMatters() {
        String request =
                "{'days':5,'study':{'type':'ensemble','runs':100,'seed':%s,'vary':[{'path':'syr','distribution':'normal','mean':1,'sd':0.1}]}}";
        Results results = run(request.formatted(1));
        assertThat(results.summary().result().path("runs").asInt()).isEqualTo(50);
        assertThat(Requests.warnings(results)).contains("invalidRuns");
        assertThat(results.runs().toList())
                .isNotEqualTo(run(request.formatted(2)).runs().toList());
    }
}
