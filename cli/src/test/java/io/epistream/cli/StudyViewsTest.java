package io.epistream.cli;

import static io.epistream.cli.Invocation.EXAMPLES;
import static io.epistream.cli.Invocation.answer;
import static io.epistream.cli.Invocation.epistream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.format.Format;
import io.epistream.cli.format.Origin;
import io.epistream.cli.format.Printer;
import io.epistream.cli.report.HtmlReport;
import io.epistream.cli.study.View;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.PlacedWarnings;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Results;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import io.epistream.simulation.Epistream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What tables and CSV say of each study. */
class StudyViewsTest {
    private static final String ENSEMBLE =
            "{'days':300,'study':{'type':'ensemble','runs':20,'vary':[{'path':'pfc','min':1.1,'max':1.6}],'variants':{'masks':{'parameters':{'icf':0.9}}}}}";

    @TempDir
    Path folder;

    private Path file(String json) throws IOException {
        return Invocation.file(folder, json);
    }

    private static double number(CSVRecord row, String column) {
        return Double.parseDouble(row.get(column));
    }

    @Test
    void headersAreWordsInEveryExample() throws IOException {
        try (Stream<Path> files = Files.list(EXAMPLES)) {
            assertThat(files.filter(path -> path.toString().endsWith(".json")).toList())
                    .isNotEmpty()
                    .allSatisfy(example -> assertThat(
                                    epistream("run", example).out().lines().filter(line -> !line.contains("warning (")))
                            .noneMatch(line -> line.matches(".*[a-z][A-Z].*")));
        }
    }

    @Test
    void anInputIsNamedInWordsHoweverItsPathIsSpelled() {
        Terms terms =
                new Terms(answer("{'days':9,'interventions':[{'name':'lockdown','from':3,'multiply':{'icf':0.5}}]}")
                        .summary());
        assertThat(Stream.of(
                                "pfc",
                                "/parameters/rp",
                                "/interventions/0/from",
                                "interventions.0.multiply.icf",
                                "/parameters/T/1/value",
                                "/options/accounting")
                        .map(terms::input))
                .containsExactly(
                        "Infectious capacity",
                        "Recovery period (days)",
                        "lockdown: from",
                        "lockdown: multiply: transmission factor",
                        "Daily tests: span 2: value",
                        "Accounting");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rows", "none"})
    void aComparisonsSavingsAreInCsv(String daily) throws IOException {
        List<CSVRecord> rows = epistream(
                        "run", EXAMPLES.resolve("compare.json"), "--set", "/output/daily=" + daily, "-f", "summary-csv")
                .csv();
        assertThat(rows)
                .extracting(row -> row.get("variant"), row -> Math.round(number(row, "avertedInfections")))
                .containsExactly(
                        tuple("baseline", 0L),
                        tuple("masks", 129_571L),
                        tuple("vaccination", 279_390L),
                        tuple("testing", 88_109L));
        assertThat(number(rows.get(1), "avertedDeaths"))
                .isCloseTo(number(rows.get(0), "totalDeaths") - number(rows.get(1), "totalDeaths"), within(1e-6));
    }

    @Test
    void plainCsvHasTheSavingsInItsLastColumnsOrSaysWhereTheyAre() {
        Path compare = EXAMPLES.resolve("compare.json");
        Invocation byRun =
                epistream("run", compare, "--set", "/output/daily=none", "--set", "/labels/a=b", "-f", "csv");
        assertThat(byRun.out()).contains(",labels.a,avertedInfections,avertedDeaths,peakReduction\n");
        assertThat(byRun.err()).isEmpty();
        assertThat(epistream("run", compare, "-f", "csv").err()).contains("--format summary-csv");
    }

    @Test
    void anEnsemblesMeansAreThoseOfItsRuns() throws IOException {
        Map<String, Double> means =
                epistream("run", file(ENSEMBLE), "--set", "/output/daily=none", "-f", "csv").csv().stream()
                        .collect(Collectors.groupingBy(
                                row -> row.get("variant"),
                                Collectors.averagingDouble(row -> number(row, "totalInfections"))));
        double baseline = requireNonNull(means.get("baseline"));
        double averted = baseline - requireNonNull(means.get("masks"));
        assertThat(epistream("run", file(ENSEMBLE), "-f", "summary-csv").csv())
                .filteredOn(row -> row.get("outcome").equals("avertedInfections"))
                .singleElement()
                .satisfies(row -> {
                    assertThat(number(row, "mean")).isCloseTo(averted, within(1e-3));
                    assertThat(averted).isStrictlyBetween(number(row, "q0.025"), number(row, "q0.975"));
                });
        assertThat(epistream("run", file(ENSEMBLE)).out())
                .containsPattern("Mean +2.5% +25% +Median")
                .containsPattern("Total infections \\(people\\) +" + Figures.of(baseline))
                .containsPattern("Averted infections \\(people\\) +" + Figures.of(averted));
    }

    @Test
    void aThresholdOverDatesIsGivenAndDrawnInDates() throws IOException {
        String request = """
   {'startDate':'2021-01-01','days':400,'interventions':[{'name':'lockdown','from':30,'multiply':{'icf':0.5}}],
    'study':{'type':'threshold','path':'/interventions/0/from','from':'2021-03-01','to':'2021-07-01','step':7,'tolerance':1,'outcome':'peakInfected','below':2000}}
   """;
        assertThat(epistream("run", file(request)).out())
                .containsPattern("2021-05-13 \\(day 133\\) +2021-05-14 \\(day 134\\) +before");
        assertThat(epistream("run", file(request), "-f", "summary-csv").out())
                .contains(",133,134,2021-05-13,2021-05-14,true");
        JsonNode chart = View.of(answer(request)).charts().get(0).toJson();
        assertThat(LocalDate.parse(chart.path("startDate").asText())
                        .plusDays(chart.at("/x/0").asInt() - 1))
                .isEqualTo("2021-03-01");
        assertThat(chart.at("/marks/0/x").asDouble() - chart.at("/x/0").asDouble())
                .as("days from 1 March to the mark")
                .isEqualTo(73.5);
    }

    @Test
    void aFitToAShareOfTheCasesGivesFiguresOnTheScaleOfTheCounts() throws IOException {
        Path fit = file(
                "{'days':30,'output':{'decimals':6},'study':{'type':'fit','starts':1,'reportedShare':0.25,'observed':{'field':'newInfections','values':[1,0,1]},'free':[{'path':'pfc','min':1,'max':2}]}}");
        double total = epistream("run", fit, "-f", "csv").csv().stream()
                .mapToDouble(row -> number(row, "expectedCount"))
                .sum();
        assertThat(epistream("run", fit).out())
                .contains("25% of new infections")
                .containsPattern("counted by day 30 +" + Figures.of(total));
    }

    @Test
    void aThresholdSaysItsAnswerInASentence() throws IOException {
        Path late = Path.of(System.getProperty("epistream.root"), "examples/how-late.json");
        assertThat(epistream("run", late).out()).contains("It holds if lockdown starts by 2021-03-03");
        assertThat(epistream(
                                "run",
                                file(
                                        "{'days':200,'study':{'type':'threshold','path':'pfc','from':1,'to':2,'step':0.5,'outcome':'peakInfected','above':20000}}"))
                        .out())
                .containsPattern("It holds if .* is at least 1\\.");
    }

    @Test
    void eachVariantThatIsCutShortHasItsOwnWarning() {
        String request = "{'days':3000,'study':{'type':'compare','variants':{'a':{'days':50},'b':{},'c':{'days':70}}}}";
        View view = View.of(Epistream.run(ScenarioRequest.fromJson(request.replace('\'', '"'))));
        PlacedWarnings placed = new PlacedWarnings(view.tables(), view.warnings());
        assertThat(placed.at(0, 1)).singleElement().asString().contains("stillRunning", "day 50");
        assertThat(placed.at(0, 2)).isEmpty();
        assertThat(placed.at(0, 3)).singleElement().asString().contains("stillRunning", "day 70");
    }

    @Test
    void aFitsExpectedCountComesLastInCsvAndIsSummedByWeekLikeItsField() throws IOException {
        Path fit = file("""
   {'startDate':'2021-01-03','days':14,'labels':{'a':'b'},'output':{'fields':['newInfections'],'decimals':6},
    'study':{'type':'fit','starts':1,'reportedShare':0.5,'observed':{'field':'newInfections','values':[1,0,1]},'free':[{'path':'pfc','min':1,'max':2}]}}
   """);
        assertThat(epistream("run", fit, "-f", "csv").out())
                .startsWith("id,ref,variant,day,date,newInfections,labels.a,expectedCount\n");
        List<CSVRecord> weeks = epistream("run", fit, "-f", "hubverse").csv();
        assertThat(weeks.get(3).get("target")).isEqualTo("expectedCount");
        assertThat(number(weeks.get(3), "value")).isCloseTo(number(weeks.get(1), "value") / 2, within(1e-6));
    }

    @Test
    void anOutcomeWithoutVarianceSaysSo() throws IOException {
        assertThat(epistream(
                                "run",
                                file(
                                        "{'days':30,'study':{'type':'sensitivity','runs':16,'outcomes':['totalDeaths'],'vary':[{'path':'pfc','min':1,'max':2}]}}"))
                        .out())
                .containsPattern("Infectious capacity +does not vary");
    }

    @Test
    void resultsStoredByTheFirstReleaseShowWhole() throws IOException {
        Map<String, List<JsonNode>> byRef = Files.readAllLines(
                        EXAMPLES.resolveSibling("system-tests/src/test/resources/version-1/results.jsonl"))
                .stream()
                .map(line -> Json.parse(line.getBytes(UTF_8)))
                .collect(Collectors.groupingBy(record -> record.path("ref").asText()));
        StringWriter tables = new StringWriter();
        StringWriter csv = new StringWriter();
        HtmlReport report = new HtmlReport();
        int place = 0;
        for (List<JsonNode> records : byRef.values()) {
            Results results = new Results(
                    ofType(records, "summary").get(0), ofType(records, "day|series"), ofType(records, "run"));
            report.add(place++, results);
            for (Format format : List.of(Format.TABLE, Format.CSV, Format.SUMMARY_CSV)) {
                Printer printer = format.printer(format == Format.TABLE ? tables : csv, note -> {});
                printer.print(results, new Origin(0, ""));
                printer.finish();
            }
        }
        assertThat(csv.toString())
                .contains(
                        ",mean,q0.1,q0.9\n",
                        ",input,before,after,holdsBefore\n",
                        ",stopDay,",
                        ",input,value,low,high,deviance,");
        assertThat(List.of(tables.toString(), report.toHtml()))
                .allSatisfy(shown -> assertThat(shown)
                        .contains("90%", "Averted infections", "First order", "Estimate", "Vaccination can stop")
                        .doesNotContainPattern("[ >]Mean[ <]"));
    }

    private static List<byte[]> ofType(List<JsonNode> records, String types) {
        return records.stream()
                .filter(record -> record.path("type").asText().matches(types))
                .map(Json::bytes)
                .toList();
    }
}
