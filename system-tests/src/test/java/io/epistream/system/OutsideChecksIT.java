package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Day;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import io.epistream.simulation.Epistream;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The solver, the report and the deployment files, as programs that share no code with ours see them. */
class OutsideChecksIT {
    @TempDir
    Path folder;

    @Test
    void theSolverAgreesWithSciPyAcrossAJumpInBeta() {
        Program.require("SciPy", Program.PYTHON + " -c 'import scipy'");
        JsonNode expected = Json.parse(Program.output(Program.PYTHON, "system-tests/src/test/resources/sirvvd.py")
                .getBytes(UTF_8));
        List<Day> days = Epistream.run(ScenarioRequest.fromJson("""
                {"model": "sirvvd", "days": 365, "output": {"decimals": "full"},
                 "parameters": {"initialInfected": 10, "beta": [{"value": 2.5e-7}, {"from": 61, "value": 7e-7}], "alpha1": 0.01, "alpha2": 0.04,
                                "theta0": 0.005, "theta1": 0.01, "theta2": 0.002, "delta0": 0.01, "delta1": 0.004, "delta2": 0.001}}
                """)).days().toList();
        assertThat(days).hasSize(365);
        assertThat(expected.properties())
                .hasSize(10)
                .allSatisfy(column -> days.forEach(day -> {
                    double value = column.getValue().get(day.day() - 1).asDouble();
                    assertThat(day.get(column.getKey()))
                            .as("%s on day %d", column.getKey(), day.day())
                            .isCloseTo(value, within(1e-6 * Math.max(1, value)));
                }));
    }

    @Test
    void aDefinitionsReportIsDrawnWhateverItsNames() throws IOException {
        Program.require("chromium");
        Program.require("playwright-core", "test -d system-tests/node/node_modules/playwright-core");
        Path odd = Files.writeString(folder.resolve("odd.json"), """
          {"model": "custom", "days": 60, "definition": {
            "parameters": {"k": {"default": 0.5, "meaning": "</pre><script>document.body.remove()</script>"}},
            "compartments": {"__proto__": 1000, "infected": 1, "constructor": 0},
            "flows": [{"name": "newInfections", "from": "__proto__", "to": "infected", "rate": "k * met(infected)"},
                      {"name": "回復", "from": "infected", "to": "constructor", "rate": 0.2}]}}
          """);
        Path page = folder.resolve("report.html");
        Program.output(
                Program.epistream(), "run", "--report", page, odd, "examples/hospital.json", "examples/signals.json");

        JsonNode seen = inspect(page, folder);
        assertThat(seen.path("errors")).isEmpty();
        assertThat(seen.path("tooWideAt800")).isEmpty();
        assertThat(seen.path("scripts").asInt()).isEqualTo(2);
        assertThat(seen.at("/sections/0/charts").toString()).contains("__proto__", "回復");
    }

    private static JsonNode inspect(Path page, Path screenshots) {
        String chromium = Program.output("sh", "-c", "command -v chromium").strip();
        return Json.parse(Program.output("node", "system-tests/node/inspect-report.mjs", chromium, page, screenshots)
                .getBytes(UTF_8));
    }

    /** Screenshots are left in {@code target/screenshots}. */
    @Test
    void everyKindOfChartIsDrawnOfflineAndAnswersTheMouse() throws IOException {
        Program.require("chromium");
        Program.require("playwright-core", "test -d system-tests/node/node_modules/playwright-core");
        String hostile = "</script><script>document.body.remove()</script><!--<img src=x>";
        Path extra = Files.writeString(folder.resolve("extra.jsonl"), """
                {"id": "long", "days": 25000, "parameters": {"infectionImmunityDays": 150}}
                {"id": "%s", "labels": {"%<s": "%<s"}, "study": {"type": "compare", "variants": {"%<s": {"parameters": {"pfc": 2}}, "schools_and_universities_closed_from_the_first_of_March_until_a_week_after_Easter_Monday": {"days": 9}}}}
                {"id": "words", "parameters": {"T": 1000}, "study": {"type": "sweep", "axes": [{"path": "/options/accounting", "values": ["published", "corrected"]}]}}
                {"id": "bands", "days": 250, "study": {"type": "ensemble", "runs": 99, "vary": [{"path": "pfc", "min": 1, "max": 1.2}]}}
                """.formatted(hostile));
        List<String> examples = Stream.of(
                        "interventions",
                        "two-doses",
                        "compare",
                        "sweep",
                        "ensemble",
                        "sensitivity",
                        "fit",
                        "papers/vaccination-duration",
                        "papers/variant-maps",
                        "papers/immunity-threshold",
                        "papers/vaccination-plan",
                        "forecast")
                .map(name -> "examples/" + name + ".json")
                .toList();
        Path page = folder.resolve("report.html");
        Program.output(Stream.concat(Stream.of(Program.epistream(), "run", "--report", page, extra), examples.stream())
                .toArray());

        JsonNode seen = inspect(page, Path.of("target/screenshots").toAbsolutePath());
        assertThat(seen.path("errors")).isEmpty();
        assertThat(seen.path("requests")).hasSize(1);
        assertThat(seen.path("tooWideAt800")).isEmpty();
        assertThat(seen.path("scripts").asInt()).isEqualTo(2);
        assertThat(seen.at("/sections/1/title").asText()).isEqualTo(hostile);
        assertThat(seen.at("/sections/1/charts/0/hovered").asText()).contains(hostile);
        assertThat(seen.at("/sections/4/charts/0/hovered").asText()).containsPattern("2021-09-0[78] \\(day 25[01]\\)");
        assertThat(seen.path("sections"))
                .extracting(section -> section.at("/charts/0/title").asText())
                .containsExactly(
                        "Infected people",
                        "Infected",
                        "Peak infected",
                        "Infected, by quantile",
                        "Infected people",
                        "Infected people",
                        "Infected",
                        "Peak infected (people)",
                        "Infected, by quantile",
                        "Sobol indices of total infections, with 95% intervals",
                        "New cases: the fit over its data",
                        "Total infections",
                        "Second-dose rate needed (share), Dose 2 effectiveness = 1",
                        "Waves",
                        "Infected",
                        "Admissions: the counts and their forecast");
        assertThat(seen.at("/sections/10/charts/0/hovered").asText())
                .containsPattern("\\(day (50\\)Observed665|51\\)Observed736)Fitted[67]\\d\\d");
        assertThat(seen.path("sections")).allSatisfy(section -> {
            assertThat(section.path("text").asText()).contains("Inputs");
            assertThat(section.path("charts"))
                    .as(section.path("title").asText())
                    .isNotEmpty()
                    .allSatisfy(chart -> {
                        assertThat(chart.path("colouredPixels").asInt()).isGreaterThan(200);
                        assertThat(chart.path("hovered")).isNotEqualTo(chart.path("before"));
                    });
        });
    }

    @Test
    void composeIsValidAndPublishesOnLoopbackAlone() {
        Program.require("docker-compose");
        assertThat(Pattern.compile("(?m)^ +- (\\S*\\d+:\\d+/tcp)$")
                        .matcher(Program.output("docker-compose", "config"))
                        .results()
                        .map(port -> port.group(1)))
                .hasSize(3)
                .allMatch(port -> port.startsWith("127.0.0.1:"));
        assertThat(
                        Program.output(
                                Program.PYTHON,
                                "-c",
                                "import glob, yaml; print([yaml.safe_load(open(f)).get('kind') for f in glob.glob('deploy/**/*.y*ml', recursive=True)])"))
                .contains("Deployment", "ScaledObject");
    }

    @Test
    void promtoolAcceptsTheConfigurationAndTheRulesPassTheirTests() {
        Program.require("promtool");
        assertThat(Program.output("promtool", "check", "config", "deploy/prometheus/prometheus.yml"))
                .contains("13 rules found");
        assertThat(Program.output("promtool", "test", "rules", "deploy/prometheus/alerts.test.yml"))
                .contains("SUCCESS");
    }

    @Test
    void aRealPrometheusOverTwoWorkersFillsEveryPanel() throws IOException {
        Program.require("prometheus");
        try (Deployment kafka = Deployment.onSharedBroker(2)) {
            List<String> urls = List.of(
                    kafka.startWorker().metricsUrl(), kafka.startWorker().metricsUrl());
            kafka.awaitWorkers(2);
            Path config = Files.writeString(
                    folder.resolve("prometheus.yml"),
                    "{global: {scrape_interval: 1s}, scrape_configs: [{job_name: epistream, static_configs: [{targets: %s}]}]}"
                            .formatted(urls.stream()
                                    .map(url -> "'" + URI.create(url).getAuthority() + "'")
                                    .toList()));
            String server = "127.0.0.1:" + Brokers.freePort();
            kafka.own(Program.start(
                    "prometheus",
                    "--config.file=" + config,
                    "--web.listen-address=" + server,
                    "--storage.tsdb.path=" + folder.resolve("data")));
            Function<String, JsonNode> query = expression -> Json.parse(
                            Http.get("http://" + server + "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8))
                                    .body()
                                    .getBytes(UTF_8))
                    .at("/data/result");

            String dashboard = Files.readString(Program.ROOT.resolve("deploy/grafana/dashboards/epistream.json"));
            List<String> panels = Json.parse(dashboard.getBytes(UTF_8)).findValuesAsText("expr");
            Program.eventually()
                    .pollInterval(Duration.ofMillis(500))
                    .ignoreExceptions()
                    .untilAsserted(() -> {
                        kafka.send(List.of(kafka.request(0, "{'days':5}"), kafka.request(1, "{'days':0}")));
                        assertThat(query.apply("epistream_ready == 1")).hasSize(2);
                        assertThat(panels)
                                .isNotEmpty()
                                .allSatisfy(panel -> assertThat(query.apply(panel.replace("$__rate_interval", "1m")))
                                        .as(panel)
                                        .isNotEmpty()
                                        .noneMatch(series -> series.toString().contains("NaN")));
                    });

            Path scrape = Files.writeString(
                    folder.resolve("scrape.txt"), Http.get(urls.get(0)).body());
            Program.output("sh", "-c", "promtool check metrics < \"$0\"", scrape);
            String named = dashboard + Files.readString(Program.ROOT.resolve("deploy/prometheus/alerts.yml"));
            assertThat(Pattern.compile("\\b(epistream|jvm|kafka)_\\w+")
                            .matcher(named)
                            .results()
                            .map(MatchResult::group))
                    .isNotEmpty()
                    .allSatisfy(
                            metric -> assertThat(query.apply(metric)).as(metric).isNotEmpty());
            String manual = Files.readString(Program.ROOT.resolve("docs/operations.md"));
            assertThat(Pattern.compile("# TYPE (epistream_\\w+)")
                            .matcher(Files.readString(scrape))
                            .results()
                            .map(type -> type.group(1).replace("_max", "")))
                    .allSatisfy(metric -> assertThat(manual).contains(metric));
        }
    }
}
