package io.epistream.simulation.studies.fit;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.Map;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
    private static final String SCENARIO =
            "'parameters':{'initialInfected':20,'pfc':1.2,'icf':[{'from':45,'value':0.55}]}";
    private static final String CUT = "/parameters/icf/0/value";
    private static final String FREE =
            "{'path':'initialInfected','min':1,'max':1000},{'path':'pfc','min':0.5,'max':3},{'path':'" + CUT
                    + "','min':0.1,'max':1}";
    private static final Map<String, Double> TRUTH = Map.of("initialInfected", 20.0, "pfc", 1.2, CUT, 0.55);
    private static final double[] CASES =
            column(run("{'days':80,'output':{'decimals':'full'}," + SCENARIO + "}"), "newCases");

    private static double[] noisy(String loss, long seed) {
        RandomDataGenerator random = new RandomDataGenerator(seed);
        return Arrays.stream(CASES)
                .map(mean -> mean == 0
                        ? Double.NaN
                        : switch (loss) {
                            case "poisson" -> random.nextPoisson(mean);
                            case "negativeBinomial" -> random.nextPoisson(random.nextGamma(20, mean / 20));
                            default -> Math.max(0, random.nextNormal(mean, 2));
                        })
                .toArray();
    }

    private static Results fit(double[] counts, String free, String more) {
        return run("{%s,'study':{'type':'fit','observed':{'values':%s},'free':[%s]%s}}"
                .formatted(SCENARIO, Json.numbers(counts), free, more));
    }

    /** Of 450 intervals, 95% are expected to cover, give or take 1.5% as three come from each fit. */
    @Tag("volume")
    @ParameterizedTest
    @ValueSource(strings = {"poisson", "negativeBinomial", "leastSquares"})
    void intervalsCoverTheTruthAboutAsOftenAsTheyClaim(String loss) {
        int covered = 0;
        for (int seed = 0; seed < 150; seed++) {
            JsonNode estimates = fit(noisy(loss, seed), FREE, ",'starts':2,'loss':'" + loss + "'")
                    .summary()
                    .result()
                    .path("estimates");
            for (Map.Entry<String, Double> truth : TRUTH.entrySet()) {
                JsonNode estimate = estimates.path(truth.getKey());
                assertThat(estimate.path("value").asDouble())
                        .as("seed %d", seed)
                        .isCloseTo(truth.getValue(), withinPercentage(40));
                covered += estimate.path("low").asDouble() <= truth.getValue()
                                && truth.getValue() <= estimate.path("high").asDouble()
                        ? 1
                        : 0;
            }
        }
        System.out.println(loss + ": " + covered + " of 450 intervals cover the truth");
        assertThat(covered / 450.0).isBetween(0.91, 0.985);
    }

    /** Eleven weeks each. {@code -Depistream.fits=1000} gives the manual's figures. */
    @Tag("volume")
    @ParameterizedTest
    @ValueSource(strings = {"poisson", "negativeBinomial"})
    void soDoThoseOfWeeklyCounts(String loss) {
        int fits = Integer.getInteger("epistream.fits", 150);
        int covered = 0;
        double[] means = Fits.weekly(CASES);
        for (int seed = 0; seed < fits; seed++) {
            double[] weeks =
                    loss.equals("poisson") ? Fits.poisson(means, seed) : Fits.negativeBinomial(means, 20, seed);
            Results results = run(
                    "{%s,'study':{'type':'fit','observed':{'values':%s,'period':7},'free':[%s],'starts':2,'loss':'%s'}}"
                            .formatted(SCENARIO, Json.numbers(weeks), FREE, loss));
            for (Map.Entry<String, Double> truth : TRUTH.entrySet()) {
                covered += Fits.estimate(results, truth.getKey(), "low") <= truth.getValue()
                                && truth.getValue() <= Fits.estimate(results, truth.getKey(), "high")
                        ? 1
                        : 0;
            }
        }
        System.out.println("weekly " + loss + ": " + covered + " of " + 3 * fits + " intervals cover the truth");
        assertThat(covered / (3.0 * fits)).isBetween(0.91, 0.985);
    }

    @Test
    void exactCountsGiveBackTheTruthAndTheFittedRequestProjectsIt() {
        Results results = fit(CASES, FREE, "");
        TRUTH.forEach((path, truth) -> assertThat(results.summary()
                        .result()
                        .path("estimates")
                        .path(path)
                        .path("value")
                        .asDouble())
                .isCloseTo(truth, withinPercentage(0.01)));
        assertThat(warnings(results)).containsExactly("stillRunning");
        double[] projected = column(run(results.summary().result().path("fittedRequest")), "newCases");
        assertThat(projected).hasSizeGreaterThan(80).startsWith(column(results, "newCases"));
    }

    @Test
    void theDayOfAChangeIsFoundThoughItIsWhole() {
        JsonNode estimates = fit(noisy("poisson", 1), FREE + ",{'path':'/parameters/icf/0/from','min':20,'max':70}", "")
                .summary()
                .result()
                .path("estimates");
        assertThat(estimates.path("/parameters/icf/0/from")).hasToString("{\"value\":45,\"low\":45,\"high\":45}");
    }

    @Test
    void theReportedShareIsEstimatedForSirvvd() {
        String scenario = "'model':'sirvvd','parameters':{'r':2.5,'initialInfected':50}";
        double[] counts = Arrays.stream(column(run("{'days':120," + scenario + "}"), "newInfections"))
                .map(count -> Math.rint(0.3 * count))
                .toArray();
        JsonNode estimates =
                run("{%s,'study':{'type':'fit','observed':{'values':%s},'free':[{'path':'r','min':1,'max':6}],'reportedShare':{'min':0.05,'max':1}}}"
                                .formatted(scenario, Json.numbers(counts)))
                        .summary()
                        .result()
                        .path("estimates");
        assertThat(estimates.at("/r/value").asDouble()).isCloseTo(2.5, within(0.001));
        assertThat(estimates.at("/reportedShare/value").asDouble()).isCloseTo(0.3, within(0.001));
    }

    @Test
    void warnsOfWhatMakesAFitUntrustworthy() {
        double[] counts = noisy("poisson", 1);
        assertThat(warnings(fit(counts, "{'path':'pfc','min':0.5,'max':1.19}", "")))
                .contains("atBound");
        assertThat(fit(counts, "{'path':'pfc','min':0.5,'max':3},{'path':'icf','min':0.2,'max':2}", "")
                        .summary()
                        .warnings()
                        .toString())
                .contains("can't tell pfc from icf");
        assertThat(fit(counts, FREE + ",{'path':'testBias','min':1,'max':9}", "")
                        .summary()
                        .warnings()
                        .toString())
                .contains("say nothing about testBias");
        assertThat(warnings(fit(noisy("negativeBinomial", 1), FREE, ""))).contains("overdispersed");
        assertThat(warnings(fit(counts, FREE, ""))).containsExactly("stillRunning");
    }

    @Test
    void boundsWithinWhichNothingIsValidAreRejected() {
        assertThat(
                        Requests.errors(
                                "{'study':{'type':'fit','observed':{'values':[1,2,3]},'free':[{'path':'lp','min':20,'max':30}]}}"))
                .singleElement()
                .asString()
                .contains("/study/free", "at least latentPeriod");
    }
}
