package io.epistream.simulation.population;

import static io.epistream.simulation.population.Towns.STRUCTURE;
import static io.epistream.simulation.population.Towns.model;
import static io.epistream.simulation.population.Towns.run;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.ResultJson;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnsembleByPartTest {
    private static final String BASE = "'days':42,'options':{'chance':true},"
            + "'signals':{'beds':{'of':'newInfections','share':0.3,'stay':5},'week':{'of':'newInfections','stay':7}},"
            + STRUCTURE;
    private static final String SEEDED = "'initialInfected':{'north':6,'south':3}";
    private static final String STUDY = "'study':{'type':'ensemble','runs':21,'quantiles':[0,0.5,1],%s}";
    private static final String SHUT = "'variants':{'shut':{'parameters':{'schoolContacts':0}}}";

    private static EnsembleResult resultOf(Results results) {
        return ResultJson.read(results.summary().result(), EnsembleResult.class);
    }

    private static double[] ofRuns(Results results, String variant, String pointer) {
        return results.runs()
                .filter(run -> run.variant() == null || variant.equals(run.variant()))
                .mapToDouble(run -> run.outcome().at(pointer).asDouble(Double.NaN))
                .toArray();
    }

    private static double median(double[] sample) {
        return Arrays.stream(sample).sorted().toArray()[sample.length / 2];
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void aPartsSignalHasThePeakOfItsRows(String name) {
        Results one = run(BASE, model(name, SEEDED), Towns.output("'region'"));

        assertThat(Towns.outcome(one).at("/byRegion/south/peakBeds").asDouble())
                .isPositive()
                .isEqualTo(Arrays.stream(Towns.column(one, "south", "", "beds"))
                        .max()
                        .orElseThrow());
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void eachPartHasTheStatisticsOfItsRuns(String name) {
        Results results = run(
                BASE, model(name, SEEDED), STUDY.formatted(SHUT), "'output':{'daily':'none','by':['group','region']}");
        JsonNode result = results.summary().result();

        for (String part : List.of("/byGroup/old", "/byRegion/north", "/byRegion/south")) {
            assertThat(result.at(part + "/quantiles/peakBeds/0.5").asDouble())
                    .isEqualTo(median(ofRuns(results, "baseline", part + "/peakBeds")));
            double[] before = ofRuns(results, "baseline", part + "/totalInfections");
            double[] after = ofRuns(results, "shut", part + "/totalInfections");
            double[] averted = IntStream.range(0, 21)
                    .mapToDouble(i -> before[i] - after[i])
                    .toArray();
            assertThat(result.at("/variants/shut" + part + "/quantiles/avertedInfections/0.5")
                            .asDouble())
                    .isEqualTo(median(averted));
            assertThat(result.at("/variants/shut" + part + "/means/totalInfections")
                            .asDouble())
                    .isCloseTo(Arrays.stream(after).average().orElseThrow(), within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void anEventInARegionIsCountedFromThatRegionsOutcome(String name) {
        String keys = BASE + "," + model(name, SEEDED + ",'population':200000");
        Results runs = run(keys, STUDY.formatted("'seed':0"), "'output':{'daily':'none','by':['region']}");
        double[] north = ofRuns(runs, "", "/byRegion/north/peakBeds");
        double[] south = ofRuns(runs, "", "/byRegion/south/peakBeds");
        double[] all = ofRuns(runs, "", "/peakBeds");
        double beds = median(north) + 0.25;

        // The north has 80,000 people, and the south 120,000.
        JsonNode result = run(
                        keys, "'output':{'daily':'none'}", STUDY.formatted("""
                        'probabilities':{'one':{'outcome':'peakBeds','above':%1$s,'in':'north'},
                          'any':{'outcome':'peakBeds','above':%1$s,'per':80000,'each':'region'},
                          'all':{'outcome':'peakBeds','above':%2$s,'per':100000}}""".formatted(beds, median(all) / 2 + 0.1)))
                .summary()
                .result();

        Map<String, IntPredicate> expected = Map.of(
                "/probabilities/one", i -> north[i] > beds,
                "/probabilitiesByRegion/any/north", i -> north[i] > beds,
                "/probabilitiesByRegion/any/south", i -> south[i] > 1.5 * beds,
                "/probabilities/any", i -> north[i] > beds || south[i] > 1.5 * beds,
                "/probabilities/all", i -> all[i] > median(all));
        expected.forEach((place, happens) -> assertThat(
                        result.at(place + "/value").asDouble(-1))
                .as(place)
                .isEqualTo((double) IntStream.range(0, 21).filter(happens).count() / 21));
        assertThat(result.at("/probabilities/one/value").asDouble()).isBetween(0.2, 0.5);
    }

    @Test
    void aPartsWeeksAreTheQuantilesOfEachRunsOwnSums() {
        Results results = run(
                BASE,
                model("seir", SEEDED),
                STUDY.formatted("'seed':1"),
                "'output':{'by':['region','group'],'fields':['newInfections','week']}");

        assertThat(resultOf(results).weeklyByPart())
                .hasSize(4)
                .allSatisfy(part -> assertThat(requireNonNull(part.weekly().get("newInfections"))
                                .get("0.5"))
                        .hasSize(6)
                        .isEqualTo(results.days()
                                .filter(day -> day.day() % 7 == 0
                                        && Objects.equals(day.quantile(), 0.5)
                                        && Objects.equals(day.group(), part.group())
                                        && Objects.equals(day.region(), part.region()))
                                .map(day -> day.get("week"))
                                .toList()));
    }

    @Test
    void quantilesThatWouldNotFitLeaveTheMeansAndAWarning() {
        Results results = run(
                "'model':'seir','days':2,'options':{'chance':true},'output':{'daily':'none','by':['region']},'study':{'type':'ensemble','runs':2}",
                IntStream.range(0, 700)
                        .mapToObj(i -> "{'name':'r%d','people':1000}".formatted(i))
                        .collect(Collectors.joining(",", "'structure':{'regions':[", "]}")));

        assertThat(Requests.warnings(results)).contains("leftOut");
        assertThat(requireNonNull(resultOf(results).byRegion()).values())
                .hasSize(700)
                .allMatch(part -> part.quantiles().isEmpty() && part.means().size() == 4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'outcome':'endDay','in':'north'            | outcome | only the whole population has endDay
            'outcome':'peakBedsDay','per':1000         | per     | doesn't count people
            'outcome':'peakBeds','in':'nort'           | in/0    | north
            """)
    void anEventThatMeansNothingIsRejected(String event, String key, String cause) {
        String request = "{%s,'model':'seir',%s}"
                .formatted(BASE, STUDY.formatted("'probabilities':{'e':{'above':1," + event + "}}"));

        assertThat(Requests.plan(request, Limits.DEFAULT).problems())
                .singleElement()
                .satisfies(problem -> {
                    assertThat(problem.path()).isEqualTo("/study/probabilities/e/" + key);
                    assertThat(problem.message()).contains(cause);
                });
    }
}
