package io.epistream.simulation.population;

import static io.epistream.simulation.population.Towns.STRUCTURE;
import static io.epistream.simulation.population.Towns.assertAlike;
import static io.epistream.simulation.population.Towns.column;
import static io.epistream.simulation.population.Towns.model;
import static io.epistream.simulation.population.Towns.output;
import static io.epistream.simulation.population.Towns.run;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StructuredStudiesTest {
    private static final String SEEDED = "'initialInfected':{'north':10}";
    private static final String BASE = "'days':60," + STRUCTURE;

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void aPathIntoOneStratumLeavesTheOthersAsTheyWere(String name) {
        Results swept = run(BASE, output("'region'"), model(name, SEEDED + ",'transmissionFactor':0.8"), """
                'study':{'type':'sweep','axes':[{'path':'/parameters/transmissionFactor/south/old','values':[0.2]},
                  {'path':'/parameters/initialInfected/south','values':[4]}]}""");
        Results written = run(
                BASE,
                output("'region'"),
                model(
                        name,
                        "'initialInfected':{'north':10,'south':4},'transmissionFactor':{'north':0.8,'south':{'young':0.8,'old':0.2}}"));
        assertThat(column(swept, "south", "", "infected"))
                .hasSize(60)
                .isEqualTo(column(written, "south", "", "infected"));
    }

    @Test
    void aChangeThatLosesOtherStrataGetsAWarning() {
        assertThat(Requests.warnings(run(
                        BASE,
                        model("seir", ""),
                        "'study':{'type':'compare','variants':{'a':{'parameters':{'fatalityRate':{'old':0.1}}}}}")))
                .contains("resetsToDefault");
        assertThat(
                        Requests.warnings(
                                run(
                                        BASE,
                                        model("seir", ""),
                                        "'study':{'type':'compare','variants':{'a':{'parameters':{'fatalityRate':{'old':0.1,'*':0.02}}}}}")))
                .doesNotContain("resetsToDefault");
        String sweep = "'study':{'type':'sweep','axes':[{'path':'%s','values':[0.5]}]}";
        String byAge = model("seir", "'transmissionFactor':{'old':0.7}");
        assertThat(Requests.warnings(run(BASE, byAge, sweep.formatted("transmissionFactor"))))
                .contains("replacesSchedule");
        assertThat(Requests.warnings(run(BASE, byAge, sweep.formatted("transmissionFactor.old"))))
                .doesNotContain("replacesSchedule");
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void theBandsOfEachRegionAreThoseOfItsRuns(String name) {
        Results bands = run(
                BASE,
                output("'region'"),
                model(name, SEEDED),
                "'study':{'type':'ensemble','runs':2,'quantiles':[0.5],'vary':[{'path':'schoolContacts','distribution':'choice','values':[0.5]}]}");
        Results one = run(BASE, output("'region'"), model(name, SEEDED + ",'schoolContacts':0.5"));
        for (String region : List.of("north", "south")) {
            assertAlike(column(bands, region, "", "newInfections"), column(one, region, "", "newInfections"), region);
        }
        assertThat(bands.summary()
                        .json()
                        .at("/result/weekly/newInfections/0.5/0")
                        .asDouble())
                .isCloseTo(
                        one.days()
                                .filter(day -> day.day() <= 7)
                                .mapToDouble(day -> day.get("newInfections"))
                                .sum(),
                        within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void aFitToSeveralSeriesFindsEachRegionsValue(String name) {
        Results truth = run(
                BASE,
                output("'region'"),
                model(name, "'initialInfected':40,'transmissionFactor':{'north':0.9,'south':0.6}"));
        Results fitted = run(BASE, output("'region'"), model(name, "'initialInfected':40"), """
                'study':{'type':'fit','starts':2,
                  'observed':[{'in':['north'],'field':'newInfections','values':%s},{'in':['south'],'field':'cumulativeInfections','values':%s}],
                  'free':[{'path':'transmissionFactor.north','min':0.3,'max':1.5},{'path':'transmissionFactor.south','min':0.3,'max':1.5}]}""".formatted(
                        Arrays.toString(column(truth, "north", "", "newInfections")),
                        Arrays.toString(Arrays.copyOf(column(truth, "south", "", "cumulativeInfections"), 50))));
        JsonNode result = fitted.summary().json().path("result");
        assertThat(result.path("estimates").findValues("value").stream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray())
                .containsExactly(new double[] {0.9, 0.6}, within(1e-4));
        assertThat(column(fitted, "south", "", "infected"))
                .containsExactly(column(truth, "south", "", "infected"), within(1.0));
        assertThat(Requests.number(Requests.run(result.path("fittedRequest")), "totalInfections"))
                .isEqualTo(result.at("/outcome/totalInfections").asDouble());
    }

    @Test
    void aVaccinationPlanStopsEveryGroupsDoses() {
        Results plan = run(
                "'days':200",
                STRUCTURE,
                output("'group'"),
                model("flexible", SEEDED + ",'dailyVaccinationRate':{'young':0.002,'old':0.004}"),
                "'study':{'type':'vaccinationPlan'}");
        int stop = plan.summary().json().at("/result/stopDay").asInt();
        assertThat(stop).isBetween(2, 199);
        assertThat(plan.days().toList()).hasSize(1200).allSatisfy(day -> {
            if (!"asRequested".equals(day.variant())) {
                assertThat(day.get("newVaccinated") > 0)
                        .isEqualTo("stopped".equals(day.variant()) && day.day() <= stop);
            }
        });
    }

    @Test
    void aPathMayNameTheRegionAndTheGroupInEitherOrder() {
        String byAge = model("seir", SEEDED + ",'transmissionFactor':{'old':0.7,'young':0.9}");
        Results swept = run(
                BASE,
                output("'region'"),
                byAge,
                "'study':{'type':'sweep','axes':[{'path':'/parameters/transmissionFactor/south/old','values':[0.2]}]}");
        RequestEditor editor = requireNonNull(
                RequestEditor.open(("{" + String.join(",", BASE, output("'region'"), byAge) + "}").replace('\'', '"')));
        editor.set("transmissionFactor.south.old", Json.number(0.2));
        double[] written = column(
                run(
                        BASE,
                        output("'region'"),
                        model(
                                "seir",
                                SEEDED + ",'transmissionFactor':{'south':{'old':0.2},'*':{'old':0.7,'young':0.9}}")),
                "south",
                "",
                "infected");

        assertThat(column(swept, "south", "", "infected")).hasSize(60).isEqualTo(written);
        assertThat(column(Requests.run(editor.toString()), "south", "", "infected"))
                .isEqualTo(written);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'old':0.7} | fatalityRate.young | transmissionFactor.south       | /parameters/transmissionFactor/old/south
            0.7         | transmissionFactor.south | transmissionFactor.old   | /parameters/transmissionFactor/south/old
            0.7         | fatalityRate.young | transmissionFactor.south.north | one region and one group
            """)
    void aPathThatNoRunCouldHaveIsRejected(String given, String first, String second, String advice) {
        String request =
                "{%s,%s,'study':{'type':'sweep','axes':[{'path':'%s','values':[0.1]},{'path':'%s','values':[0.1]}]}}"
                        .formatted(BASE, model("seir", "'transmissionFactor':" + given), first, second);

        assertThat(Requests.plan(request, Limits.DEFAULT).problems())
                .singleElement()
                .asString()
                .contains("/study/axes/1/path", advice);
    }
}
