package io.epistream.cli;

import static io.epistream.cli.Invocation.EXAMPLES;
import static io.epistream.cli.Invocation.epistream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PopulationViewsTest {
    private static final String REQUEST = """
            {'model': 'seir', 'startDate': '2026-01-04', 'days': 28,
             'structure': {
               'groups': [{'name': '=young', 'people': 1}, {'name': 'old', 'people': 3}],
               'contacts': {'home': [[1, 3], [1, 3]], 'school': [[5, 0], [0, 0]]},
               'regions': [{'name': '01', 'people': 4000}, {'name': '</script><b>', 'people': 16000}],
               'commuters': [[0, 500], [100, 0]]},
             'parameters': {'initialInfected': {'01': 40}},
             'output': {'fields': ['infected', 'newInfections'], 'decimals': 6}}""";
    private static final String BY_BOTH = "/output/by=[\"region\",\"group\"]";
    private static final String BY_REGION = "/output/by=[\"region\"]";

    @TempDir
    Path folder;

    @Test
    void eachRowOfCsvNamesItsPartAndThePartsAddUp() throws IOException {
        List<CSVRecord> parts = run("--set", BY_BOTH, "-f", "csv").csv();
        assertThat(parts).hasSize(4 * 28);
        assertThat(parts.stream()
                        .map(row -> row.get("region") + " " + row.get("group"))
                        .distinct())
                .containsExactly("01 '=young", "01 old", "</script><b> '=young", "</script><b> old");
        assertThat(sum(parts.stream(), "infected"))
                .isCloseTo(sum(run("-f", "csv").csv().stream(), "infected"), within(1e-3));
    }

    @Test
    void eachRunsRowIsFollowedByThoseOfItsParts() throws IOException {
        List<CSVRecord> rows = run(
                        "--set",
                        BY_BOTH,
                        "-f",
                        "summary-csv",
                        "--set",
                        "/study={\"type\":\"compare\",\"variants\":{\"shut\":{\"parameters\":{\"schoolContacts\":0}}}}")
                .csv();
        assertThat(rows).hasSize(2 * 5);
        List<CSVRecord> shut = rows.subList(5, 10);
        assertThat(shut).extracting(row -> row.get("variant")).containsOnly("shut");
        assertThat(shut.subList(1, 5))
                .extracting(row -> row.get("avertedInfections"))
                .containsOnly("");
        for (String kind : List.of("group", "region")) {
            assertThat(sum(shut.stream().filter(row -> !row.get(kind).isEmpty()), "totalInfections"))
                    .isCloseTo(sum(shut.stream().limit(1), "totalInfections"), within(1e-6));
        }
    }

    @Test
    void anEnsembleSaysHowLikelyAnEventIsInEachRegion() throws IOException {
        String study = """
                /study={"type":"ensemble","runs":4,"vary":[{"path":"reproductionNumber","distribution":"uniform","min":2,"max":3}],
                "probabilities":{"full":{"outcome":"peakInfected","above":10,"per":1000,"each":"region"}},
                "variants":{"none":{"parameters":{"transmissionFactor":0}}}}""";

        List<CSVRecord> rows =
                run("--set", BY_BOTH, "--set", study, "-f", "summary-csv").csv();
        assertThat(rows.stream().filter(row -> row.get("event").equals("full")))
                .extracting(row -> row.get("variant") + " " + row.get("region") + " " + row.get("value"))
                .contains("baseline  1", "baseline 01 1", "none  0", "none 01 0", "none </script><b> 0");
        List<CSVRecord> averted = rows.stream()
                .filter(row -> row.get("outcome").equals("avertedInfections"))
                .toList();
        assertThat(averted).hasSize(5);
        assertThat(sum(averted.stream().filter(row -> !row.get("region").isEmpty()), "mean"))
                .isCloseTo(sum(averted.stream().limit(1), "mean"), within(1e-6));

        assertThat(charts("--set", BY_BOTH, "--set", study))
                .containsKeys(
                        "How likely by region: full (Peak infected above 10 per 1,000)",
                        "Total infections by group: mean (2.5% to 97.5%)");
        assertThat(Files.readString(folder.resolve("report.html")))
                .contains(
                        "Peak infected above 10 per 1,000 in any region",
                        "What none averts, by region: mean (2.5% to 97.5%)")
                .doesNotContain("</script><b>");
    }

    @Test
    void aHubsLocationIsTheRegion() throws IOException {
        List<CSVRecord> weeks = run("--set", BY_BOTH, "-f", "hubverse").csv();
        assertThat(weeks).hasSize(4 * 2 * 4);
        assertThat(sum(
                        weeks.stream()
                                .filter(row -> row.get("location").equals("01")
                                        && row.get("group").equals("old")
                                        && row.get("target").equals("newInfections")),
                        "value"))
                .isCloseTo(
                        sum(
                                run("--set", BY_BOTH, "-f", "csv").csv().stream()
                                        .filter(row -> row.get("region").equals("01")
                                                && row.get("group").equals("old")),
                                "newInfections"),
                        within(1e-3));
    }

    @Test
    void theReportAddsThePartsUpAndScalesEachByItsPeople() throws IOException {
        Map<String, JsonNode> charts = charts("--set", BY_BOTH, "--set", "population=40000");
        String whole = "The infected, and the smaller compartments";
        assertThat(Json.doubles(requireNonNull(charts.get(whole)).at("/series/0/values")))
                .containsExactly(
                        Json.doubles(requireNonNull(
                                        charts("--set", "population=40000").get(whole))
                                .at("/series/0/values")),
                        within(1e-5));
        JsonNode map = requireNonNull(charts.get("Infected by region"));
        assertThat(map.at("/yNames/1").asText()).isEqualTo("01");
        double firstDay = sum(
                run("--set", BY_REGION, "--set", "population=40000", "-f", "csv").csv().stream()
                        .limit(1),
                "infected");
        assertThat(map.at("/series/0/values/28").asDouble()).isCloseTo(firstDay / 8000 * 100_000, within(0.1));
        assertThat(requireNonNull(charts.get("Infected by group"))
                        .path("series")
                        .findValuesAsText("label"))
                .containsExactly("=young", "old");
        assertThat(requireNonNull(charts.get("Contacts a day, all 2 layers")).at("/series/0/values"))
                .hasToString("[6,3,1,3]");
        assertThat(Files.readString(folder.resolve("report.html"))).doesNotContain("</script><b>");
    }

    @Test
    void theExamplesTablesBuildTheExamplesStructures() throws IOException {
        Path examples = EXAMPLES.resolve("populations");
        Path schools = examples.resolve("schools-or-vaccines.json");
        Path regions = examples.resolve("one-region-or-all.json");
        assertThat(List.of(
                        epistream(
                                        "validate",
                                        "--print",
                                        schools,
                                        "--groups",
                                        examples.resolve("invented-ages.csv"),
                                        "--contacts",
                                        "home=" + examples.resolve("invented-home.csv"),
                                        "--contacts",
                                        "school=" + examples.resolve("invented-school.csv"),
                                        "--contacts",
                                        "other=" + examples.resolve("invented-other.csv"))
                                .out(),
                        epistream(
                                        "validate",
                                        "--print",
                                        regions,
                                        "--regions",
                                        examples.resolve("invented-regions.csv"),
                                        "--commuters",
                                        examples.resolve("invented-commuters.csv"))
                                .out()))
                .containsExactly(
                        Json.parse(Files.readAllBytes(schools)) + "\n", Json.parse(Files.readAllBytes(regions)) + "\n");
    }

    @Test
    void anEnsembleWithChanceShowsItsProbabilitiesAndEveryRunsFinalSize() throws IOException {
        Object[] flags = {"--set", "/options/chance=true", "--set", """
                /study={"type": "ensemble", "runs": 20, "variants": {"none": {"parameters": {"transmissionFactor": 0}}},
                        "probabilities": {"spreads": {"outcome": "totalInfections", "above": 41}}}"""};
        assertThat(run(flags).out()).containsPattern("spreads +Total infections above 41 +none +0% +0% to 16.1%");
        assertThat(run(flags[0], flags[1], flags[2], flags[3], "-f", "summary-csv")
                        .csv())
                .filteredOn(row -> row.get("event").equals("spreads"))
                .extracting(row -> row.get("variant") + " " + row.get("value"))
                .containsExactly("baseline 1", "none 0");
        JsonNode sizes = requireNonNull(charts(flags).get("The spread of final sizes"));
        assertThat(sizes.at("/series/1/values/0").asInt()).isEqualTo(20);
        assertThat(Arrays.stream(Json.doubles(sizes.at("/series/0/values")))
                        .skip(1)
                        .sum())
                .isEqualTo(20);
    }

    @Test
    void quantilesOfPartsAreNeverAddedUpOrExportedAsTheWholes() throws IOException {
        String study =
                "/study={\"type\": \"ensemble\", \"runs\": 4, \"vary\": [{\"path\": \"reproductionNumber\", \"min\": 1, \"max\": 2}]}";
        assertThat(charts("--set", BY_BOTH, "--set", study))
                .containsKeys("Infected by region and group, median", "Infected in 01, old, by quantile")
                .doesNotContainKeys("Infected, by quantile", "Infected by region, median");
        Invocation refused = epistream(
                "run", Invocation.file(folder, REQUEST), "--set", BY_REGION, "--set", study, "-f", "hubverse");
        assertThat(refused.err()).contains("is an ensemble with output.by");
        assertThat(refused.out()).isEmpty();
    }

    @Test
    void eachSeriesOfAFitIsReadFromAFileAndDrawnOverItsOwnPeople() throws IOException {
        Path counts = Files.writeString(
                folder.resolve("counts.csv"),
                run("--set", BY_REGION, "--set", "reproductionNumber=3", "-f", "csv")
                        .out());
        Path half = Files.writeString(
                folder.resolve("half.json"),
                epistream(
                                "validate",
                                "--print",
                                Invocation.file(folder, REQUEST),
                                "--set",
                                """
                /study={"type": "fit", "free": [{"path": "reproductionNumber", "min": 1, "max": 4}], "starts": 1,
                        "observed": [{"in": "01"}, {"in": "</script><b>"}]}""",
                                "--observed",
                                counts,
                                "--column",
                                "newInfections",
                                "--date-column",
                                "date",
                                "--where",
                                "region=01",
                                "--series",
                                1)
                        .out());
        Path whole = Files.writeString(
                folder.resolve("whole.json"),
                epistream(
                                "validate",
                                "--print",
                                half,
                                "--observed",
                                counts,
                                "--column",
                                "newInfections",
                                "--date-column",
                                "date",
                                "--where",
                                "region=</script><b>",
                                "--series",
                                2)
                        .out());
        assertThat(epistream("run", whole, "--set", BY_BOTH).out())
                .containsPattern("New infections in 01 +28 +(\\d+\\.\\d)\\d* +\\1")
                .containsPattern("New infections in </script><b> +28 +(\\d+\\.\\d)\\d* +\\1");
        assertThat(epistream("run", whole).out()).contains("no curve; ask for its days in output.by");
    }

    private Invocation run(Object... flags) throws IOException {
        Invocation run = epistream(Stream.concat(Stream.of("run", Invocation.file(folder, REQUEST)), Stream.of(flags))
                .toArray());
        assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
        return run;
    }

    /** By title. */
    private Map<String, JsonNode> charts(Object... flags) throws IOException {
        Path page = folder.resolve("report.html");
        run(Stream.concat(Stream.of("--report", page), Stream.of(flags)).toArray());
        String html = Files.readString(page);
        int start = html.indexOf('[', html.indexOf("id=\"charts\""));
        return Json.parse(
                        html.substring(start, html.indexOf("</script>", start)).getBytes(UTF_8))
                .valueStream()
                .collect(Collectors.toMap(chart -> chart.path("title").asText(), chart -> chart));
    }

    private static double sum(Stream<CSVRecord> rows, String column) {
        return rows.mapToDouble(row -> Double.parseDouble(row.get(column))).sum();
    }
}
