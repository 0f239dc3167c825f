package io.epistream.cli;

import static io.epistream.cli.Invocation.EXAMPLES;
import static io.epistream.cli.Invocation.epistream;
import static io.epistream.cli.Invocation.file;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Results;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.Seir;
import io.epistream.simulation.Epistream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnModelsTest {
    private static final String ODD_NAMES = """
            {'model':'custom','days':60,'definition':{
              'parameters':{'run':{'default':0.5,'meaning':'</pre><script>alert(1)</script>\\u001b[2J'},'s':0.2},
              'compartments':{'S':1000,'infected':1,'__proto__':0,'回復':0},
              'flows':[{'name':'newInfections','from':'S','to':'infected','rate':'run *\\n met(infected)'},
                       {'name':'βOut','from':'infected','to':'回復','rate':'s'},{'from':'回復','to':'__proto__','rate':0.1}]}}""";

    @TempDir
    Path folder;

    @Test
    void validatePointsAtTheColumn() throws IOException {
        Path typo = file(folder, ODD_NAMES.replace("'rate':'s'", "'Rate':'回復 * infectd'"));
        assertThat(epistream("validate", typo).out().lines().skip(1))
                .containsExactly(
                        "  /definition/flows/1/rate: column 6: unknown name \"infectd\"; did you mean \"infected\"? (unknownValue)",
                        "    回復 * infectd",
                        "           ^");
    }

    @Test
    void describeShowsAFilesParametersFlowsAndSignals() {
        assertThat(epistream("describe", EXAMPLES.resolve("hospital.json")).out())
                .containsPattern("severeShare +0.03 +from 0 to 1")
                .containsPattern("admissions +infectious → patients +severeShare / infectiousDays");
        assertThat(epistream("describe", EXAMPLES.resolve("signals.json")).out())
                .contains("peakBedsDay");
    }

    @Test
    void seirPrintedAsADefinitionGivesTheSameDays() throws IOException {
        Path printed = Files.writeString(
                folder.resolve("own.json"),
                epistream("describe", "seir", "--definition").out());
        assertThat(epistream("run", printed, "-f", "csv").out())
                .hasLineCount((int) Invocation.answer("{'model':'seir'}").days().count() + 1)
                .isEqualTo(epistream("run", file(folder, "{'model':'seir'}"), "-f", "csv")
                        .out());
        assertThat(epistream("describe", "flexible", "--definition").exitCode()).isEqualTo(2);
    }

    @Test
    void usersNamesStayText() throws IOException {
        Path request = file(folder, ODD_NAMES);
        Path report = folder.resolve("report.html");
        assertThat(epistream("run", request, "--report", report).out()).contains("Total βOut", "Peak 回復");
        assertThat(Files.readString(report))
                .contains(">__proto__</text>", ">S</text>", "&lt;script&gt;alert")
                .doesNotContain("<script>alert");
        assertThat(epistream("describe", request).out()).contains("\\u001b[2J").doesNotContain("\u001b");
        assertThat(epistream("run", request, "-f", "csv").csv().get(0).toMap())
                .containsKeys("S", "__proto__", "回復", "βOut");

        Invocation swept = epistream(
                "run",
                request,
                "-f",
                "csv",
                "--set",
                "/study={\"type\":\"sweep\",\"axes\":[{\"path\":\"run\",\"values\":[0.7]}]}");
        assertThat(swept.csv().get(0).toMap()).containsEntry("run", "0").containsEntry("/parameters/run", "0.7");
    }

    @Test
    void signalsAreInTablesAndHubverse() {
        Path signals = EXAMPLES.resolve("signals.json");
        assertThat(epistream("run", signals).out())
                .contains("Peak beds (people)", "Peak admissions (people a day)", "Total admissions (people)");
        assertThat(epistream("run", signals, "--set", "/study={\"type\":\"compare\",\"variants\":{\"same\":{}}}")
                        .out())
                .contains("Peak beds");
        assertThat(epistream("run", signals, "-f", "hubverse").out()).contains(",admissions,52,", ",beds,52,");
    }

    @Test
    void theClientSetsADefinitionsOwnParameters() throws IOException {
        ScenarioRequest own = ScenarioRequest.custom(Json.parse(Files.readAllBytes(EXAMPLES.resolve("sir.json")))
                .path("definition")
                .toString());
        Results results = Epistream.run(own.set(own.parameter("beta"), 0).set(Custom.INITIAL_INFECTED, 7));
        assertThat(results.summary().outcome("totalInfections")).hasValue(7);
        assertThat(Epistream.run(ScenarioRequest.seir().set(Seir.REPRODUCTION_NUMBER, 3))
                        .summary()
                        .outcome("basicReproductionNumber"))
                .hasValue(3);
    }
}
