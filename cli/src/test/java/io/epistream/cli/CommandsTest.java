package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    private static final Path EXAMPLES = Path.of(System.getProperty("epistream.root"), "examples");

    @TempDir
    Path folder;

    private record Ran(int exitCode, String out, String err) {
        List<CSVRecord> csv() throws IOException {
            return CSVParser.parse(out, CSVFormat.RFC4180.builder().setHeader().get())
                    .getRecords();
        }
    }

    private static Ran epistream(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exitCode = Main.run(Stream.of(arguments).map(String::valueOf).toArray(String[]::new), out, err);
        return new Ran(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    }

    private Path file(String json) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "request", ".json"), json.replace('\'', '"'));
    }

    @Test
    void everyExampleRunsInEveryGeneralFormat() throws IOException {
        try (Stream<Path> files =
                Files.find(EXAMPLES, 2, (path, attributes) -> path.toString().endsWith(".json"))) {
            assertThat(files.toList()).hasSizeGreaterThan(20).allSatisfy(example -> {
                for (String format : List.of("table", "csv")) {
                    Ran ran = epistream("run", example, "--format", format, "--report", folder.resolve("report.html"));
                    assertThat(ran.exitCode()).as(ran.err()).isZero();
                    assertThat(ran.out())
                            .contains(
                                    example.getParent().endsWith("papers")
                                            ? example.getFileName().toString().replace(".json", "")
                                            : "\n");
                }
            });
        }
    }

    @Test
    void theTableShowsTheHeadlinesTheWarningsAndACurve() throws IOException {
        assertThat(epistream("run", file("{'days':250}")).out())
                .contains("14,895 on day 194", "warning (stillRunning)", "███");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[{'id':'a'}, // first\n {'id':'b'},]",
                "{'id':'a'}\r\n\r\n{'id':'b'}\r\n",
                "\uFEFF{'id':'a'}\n\uFEFF{'id':'b'}",
                "{\n 'id':'a'\n}\n{\n 'id':'b'\n}"
            })
    void aFileCanHoldSeveralRequests(String text) throws IOException {
        assertThat(epistream("run", file(text), "--set", "days=1", "-f", "csv").csv())
                .extracting(row -> row.get("id"))
                .containsExactly("a", "b");
    }

    @Test
    void aBrokenLineSpoilsOnlyItself() throws IOException {
        Ran ran = epistream("validate", file("{'id':'a'}\n{'id':\n{'dais':5}\n{'id':'d'}"));
        assertThat(ran.exitCode()).isEqualTo(1);
        assertThat(ran.out())
                .contains(":1: valid", ":2: rejected", ":3: rejected", "did you mean \"days\"", ":4: valid");
    }

    @Test
    void setChangesAValueHoweverItIsSpelled() throws IOException {
        Ran ran = epistream(
                "run",
                file("{'Parameters':{'syr':0.1}}"),
                "--set",
                "symptomaticRate=80%",
                "--set",
                "/options/extinction=none",
                "--set",
                "startDate=2021-01-01");
        assertThat(ran.out()).contains("73,678 on day 129 (2021-05-09)");
    }

    @Test
    void wrongUsageExitsWith2AndNamesTheCause() throws IOException {
        Path request = file("{}");
        Map<List<Object>, String> mistakes = Map.of(
                List.of("run", "missing.json"), "no such file",
                List.of("run", request, "--format", "xml"), "--format",
                List.of("run", request, "--set", "days"), "PATH=VALUE",
                List.of("run", request, "--format", "hubverse"), "startDate",
                List.of("run", request, "--cumulative"), "--observed",
                List.of("run", request, "--observed", request), "\"fit\"",
                List.of("run", request, "--report", request), "write a page over",
                List.of("describe", "flexibel"), "did you mean \"flexible\"",
                List.of("worker", "--threads", "0"), "from 1",
                List.of("submit", request, "-b", "nowhere"), "HOST:PORT");
        mistakes.forEach((arguments, cause) -> {
            Ran ran = epistream(arguments.toArray());
            assertThat(ran.exitCode()).as("%s", arguments).isEqualTo(2);
            assertThat(ran.err()).contains(cause).doesNotContain("\tat ");
        });
    }

    @Test
    void usersTextStaysText() throws IOException {
        Path request = file(
                "{'id':'=1+1\\u001b[2J\\n</script>','days':7,'startDate':'2021-01-03','labels':{'location':'@x;-y\\u009b'}}");
        for (String format : List.of("table", "jsonl", "csv", "hubverse")) {
            assertThat(epistream("run", request, "-f", format).out())
                    .contains("=1+1")
                    .doesNotContain("\033", "\u009b", "\n</script>");
        }
        CSVRecord row = epistream("run", request, "-f", "csv").csv().get(0);
        assertThat(row.get("id")).startsWith("'=1+1");
        assertThat(row.get("labels.location")).startsWith("'@x;'-y");
        assertThat(epistream("run", request, "-f", "hubverse").csv().get(0).get("scenario_id"))
                .startsWith("'=1+1");
    }

    @Test
    void csvHasOneHeaderForRequestsOfAnyKind() throws IOException {
        List<CSVRecord> rows = epistream(
                        "run",
                        file("[{'days':2},{'days':1,'study':{'type':'sweep','axes':[{'path':'NAP','values':[-5]}]}}]"),
                        "-f",
                        "csv")
                .csv();
        assertThat(rows).hasSize(3).allMatch(CSVRecord::isConsistent);
        assertThat(List.of(
                        rows.get(1).get("infected"),
                        rows.get(2).get("NAP"),
                        rows.get(2).get("infected")))
                .containsExactly("1.2", "-5", "");
    }

    @Test
    void hubverseSumsWholeWeeks() throws IOException {
        Path request = file("{'id':'s','startDate':'2021-01-03','days':20,'output':{'fields':['newInfections']}}");
        double secondWeek = epistream("run", request, "-f", "csv").csv().subList(7, 14).stream()
                .mapToDouble(row -> Double.parseDouble(row.get("newInfections")))
                .sum();
        Ran ran = epistream("run", request, "-f", "hubverse");
        assertThat(ran.out())
                .startsWith(
                        "origin_date,scenario_id,location,target,horizon,target_date,output_type,output_type_id,value\n")
                .contains("\n2021-01-03,s,all,newInfections,2,2021-01-16,mean,NA,")
                .hasLineCount(3);
        assertThat(Double.parseDouble(ran.csv().get(1).get("value"))).isCloseTo(secondWeek, within(1e-9));
    }

    @Test
    void hubverseQuantilesAreThoseOfEachRunsWeeklySums() throws IOException {
        Path ensemble = EXAMPLES.resolve("ensemble.json");
        JsonNode result = Json.parse(epistream("run", ensemble, "-f", "jsonl")
                        .out()
                        .lines()
                        .reduce((a, b) -> b)
                        .orElseThrow()
                        .getBytes(UTF_8))
                .path("result");
        assertThat(epistream("run", ensemble, "-f", "hubverse").csv())
                .filteredOn(row -> row.get("scenario_id").endsWith("/vaccination")
                        && row.get("target").equals("newCases")
                        && row.get("output_type_id").equals("0.975"))
                .extracting(row -> Double.parseDouble(row.get("value")))
                .hasSize(52)
                .isEqualTo(Arrays.stream(Json.doubles(result.at("/variants/vaccination/weekly/newCases/0.975")))
                        .boxed()
                        .toList());
    }

    @Test
    void observedCountsFromAFileGiveTheSameFitAsCountsInTheRequest() {
        Path fit = EXAMPLES.resolve("fit.json");
        assertThat(epistream(
                                "run",
                                fit,
                                "--set",
                                "/study/observed=null",
                                "--observed",
                                EXAMPLES.resolve("model-made-cases.csv"))
                        .out())
                .contains("Deviance")
                .isEqualTo(epistream("run", fit).out());
    }

    @Test
    void describeAndCompletionKnowTheModels() {
        assertThat(epistream("describe", "sirvvd").out()).contains("dose2Effectiveness", "closedFormInfected");
        assertThat(epistream("completion").out()).contains("--bootstrap-servers", "hubverse", "sirvvd");
    }
}
