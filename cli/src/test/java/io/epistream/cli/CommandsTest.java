package io.epistream.cli;

import static io.epistream.cli.Invocation.EXAMPLES;
import static io.epistream.cli.Invocation.epistream;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {

    @TempDir
    Path folder;

    private Path file(String json) throws IOException {
        return Invocation.file(folder, json);
    }

    @Test
    void everyExampleRunsInEveryGeneralFormat() throws IOException {
        try (Stream<Path> files =
                Files.find(EXAMPLES, 2, (path, attributes) -> path.toString().endsWith(".json"))) {
            assertThat(files.toList()).hasSizeGreaterThan(20).allSatisfy(example -> {
                for (String format : List.of("table", "csv")) {
                    Invocation ran =
                            epistream("run", example, "--format", format, "--report", folder.resolve("report.html"));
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
        Invocation ran = epistream("validate", file("{'id':'a'}\n{'id':\n{'dais':5}\n{'id':'d'}"));
        assertThat(ran.exitCode()).isEqualTo(1);
        assertThat(ran.out())
                .contains(":1: valid", ":2: rejected", ":3: rejected", "did you mean \"days\"", ":4: valid");
    }

    @Test
    void setChangesAValueHoweverItIsSpelled() throws IOException {
        Invocation ran = epistream(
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
            Invocation ran = epistream(arguments.toArray());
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
    void aMistypedCommandOrFlagGetsAGuessOnlyIfOneIsClose() {
        assertThat(epistream("sumbit").err()).contains("did you mean submit?");
        assertThat(epistream("run", "a.json", "--fromat=csv").err()).contains("did you mean --format?");
        assertThat(epistream("deploy").err()
                        + epistream("run", "a.json", "--fast").err())
                .contains("deploy", "--fast")
                .doesNotContainIgnoringCase("did you mean")
                .doesNotContain("Possible solutions");
    }

    @Test
    void aLongRunDrawsNoProgressWithoutATerminal() throws IOException {
        Invocation ran = epistream(
                "run",
                file(
                        "{'days':2000,'output':{'daily':'none'},'study':{'type':'ensemble','runs':100000,'vary':[{'path':'pfc','min':1,'max':2}]}}"),
                "--threads",
                "1",
                "--deadline",
                "1s");
        assertThat(ran.out()).contains("deadline");
        assertThat(ran.err()).isEmpty();
    }

    @Test
    void aClosedPipeIsNoErrorButAnyOtherFailureIs() throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        try (OutputStream closed = Channels.newOutputStream(pipe.sink())) {
            assertThat(Main.run(new String[] {"describe"}, closed, OutputStream.nullOutputStream()))
                    .isZero();
        }
        OutputStream unwritable = Files.newOutputStream(folder.resolve("out"));
        unwritable.close();
        assertThat(Main.run(new String[] {"describe"}, unwritable, OutputStream.nullOutputStream()))
                .isOne();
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
