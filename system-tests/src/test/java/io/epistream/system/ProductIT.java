package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.protocol.json.Json;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import io.epistream.worker.command.WorkerCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged product and the example clients, as the README has people use them. */
class ProductIT {
    @AutoClose
    private static Program dev;

    private static String address;

    @BeforeAll
    static void startDev() {
        dev = Program.start(Program.epistream(), "dev", "--port", "0", "--metrics-port", "0");
        address = dev.awaitText("(?m)^ready: Kafka at ([\\d.:]+)");
    }

    @AfterAll
    static void stopDev() {
        dev.signal("TERM");
        assertThat(dev.exitCode()).isZero();
    }

    private static List<String> withoutRefs(String jsonLines) {
        return jsonLines
                .lines()
                .map(line -> line.replaceFirst("\"ref\":\"[^\"]*\"", ""))
                .toList();
    }

    @Test
    void theDemoRunsFromTheArchiveAndLeavesOnlyItsReport(@TempDir Path folder) throws IOException {
        Path home = Files.createDirectory(folder.resolve("with a space"));
        Path work = Files.createDirectory(folder.resolve("work"));
        Program.output("tar", "-xzf", "cli/target/epistream.tar.gz", "-C", home, "--strip-components=1");
        try (Program demo = new Program(
                Map.of("JAVA_OPTS", "-Djava.io.tmpdir=" + work),
                work,
                List.of(home.resolve("bin/epistream"), "demo"))) {
            assertThat(demo.exitCode()).as(demo::all).isZero();
            assertThat(demo.all())
                    .contains("14,895 on day 194", "2 workers making its runs", "epistream-demo.html")
                    .doesNotContain("INFO", "WARN", "SLF4J");
        }
        assertThat(work.toFile().list()).containsExactly("epistream-demo.html");
    }

    @Test
    void aReaderMayLeaveEarlyButAFullDiskIsAnError() {
        // Where the system has its errors in German, a closed pipe is then no "Broken pipe".
        String run = "LC_ALL=C.UTF-8 LANGUAGE=de \"$0\" run examples/baseline.json --set days=20000 --format csv";
        try (Program head =
                Program.start("sh", "-c", "{ " + run + "; echo $? >&2; } | head -c 3", Program.epistream())) {
            assertThat(head.exitCode()).isZero();
            assertThat(head.all()).isEqualToIgnoringWhitespace("id,0");
        }
        Program.require("/dev/full", "test -c /dev/full");
        try (Program full = Program.start("sh", "-c", run + " > /dev/full", Program.epistream())) {
            assertThat(full.exitCode()).isOne();
            assertThat(full.all()).contains("not all of the output could be written");
        }
    }

    @Test
    void submitAndResultsGiveWhatRunGives() {
        List<String> local =
                withoutRefs(Program.output(Program.epistream(), "run", "examples/compare.json", "-f", "jsonl"));
        assertThat(withoutRefs(Program.output(
                        Program.epistream(), "submit", "examples/compare.json", "-f", "jsonl", "-b", address)))
                .isEqualTo(local);
        assertThat(withoutRefs(Program.output(
                        Program.epistream(), "results", "compare-policies", "-f", "jsonl", "-b", address)))
                .isEqualTo(local);
    }

    @Test
    void submitSumsUnroundedDaysAndResultsWarnsOfRoundedOnes(@TempDir Path folder) throws IOException {
        Path request = Files.writeString(folder.resolve("weeks.json"), """
   {"id": "weeks", "startDate": "2021-01-03", "days": 14, "output": {"fields": ["newInfections"], "decimals": 0}}
   """);
        assertThat(Program.output(Program.epistream(), "submit", request, "-f", "hubverse", "-b", address))
                .contains("2021-01-09,mean,NA,3\n", "2021-01-16,mean,NA,4");
        Program.output(Program.epistream(), "submit", request, "-b", address);
        try (Program results =
                Program.start(Program.epistream(), "results", "weeks", "-f", "hubverse", "-b", address)) {
            assertThat(results.exitCode()).isZero();
            assertThat(results.all()).contains("off by up to 3.5");
        }
    }

    @Test
    void submitAndResultsWriteOneFileForAHub(@TempDir Path folder) throws IOException {
        Path request = Files.writeString(folder.resolve("week.json"), """
                {"id": "week", "model": "seir", "output": {"daily": "none"}, "study": {"type": "forecast", "runs": 20}}""");
        String hub = "--hub=docs/example-hub/tasks.json";
        String submitted = Program.output(
                Program.epistream(),
                "submit",
                request,
                "--observed=docs/example-hub/invented-admissions.csv",
                "--each=location",
                "--except=02,12",
                "--populations=docs/example-hub/locations.csv",
                hub,
                "-b",
                address);
        assertThat(submitted)
                .contains("2025-11-29,wk inc hosp,2,2025-12-13,01,quantile,0.975,", "2025-12-13,07,quantile");
        assertThat(Program.output(Program.epistream(), "results", "week-01", "week-07", hub, "-b", address))
                .isEqualTo(submitted);
    }

    @Test
    void submitSaysWhetherTheBrokerOrTheWorkerIsMissing() {
        try (Deployment idle = Deployment.onSharedBroker(1);
                Deployment nowhere = new Deployment(EmbeddedBroker.HOST + ":" + Brokers.freePort(), 1)) {
            Map<String, Program> programs = Map.of(
                    "no worker is running", idle.startPackaged(Map.of(), "submit", "examples/baseline.json"),
                    "no Kafka broker answered", nowhere.startPackaged(Map.of(), "submit", "examples/baseline.json"));
            programs.forEach((cause, submit) -> {
                assertThat(submit.exitCode()).isEqualTo(3);
                assertThat(submit.all()).contains(cause);
            });
        }
    }

    @Test
    void kcatSubmitsTheBaselineAndReadsItBack() {
        Program.require("kcat");
        List<JsonNode> records = Program.output("examples/clients/kcat.sh", address)
                .lines()
                .map(line -> Json.parse(line.getBytes(UTF_8)))
                .toList();
        JsonNode summary = records.get(records.size() - 1);
        assertThat(Math.round(summary.at("/outcome/peakInfected").asDouble())).isEqualTo(14_895);
        assertThat(summary.at("/outcome/peakInfectedDay").asInt()).isEqualTo(194);
        assertThat(records.subList(0, records.size() - 1))
                .map(day -> day.path("day").asInt())
                .isEqualTo(IntStream.rangeClosed(1, summary.at("/records/daily").asInt())
                        .boxed()
                        .toList());
    }

    @Test
    void thePythonServiceGetsItsAnswerAndCancelsAStudy() {
        Program.require("confluent-kafka", Program.PYTHON + " -c 'import confluent_kafka'");
        assertThat(Program.output(Program.PYTHON, "examples/clients/service.py", address))
                .contains("365 days, with a peak of 73678 on day 129", "of 18001 runs", "ended: failed cancelled");
    }

    @Test
    void theJavaServiceGetsItsAnswerAndCancelsAStudy() {
        assertThat(Program.output(
                        Program.jdkTool("java"),
                        "-cp",
                        "worker/target/lib/*",
                        "examples/clients/java/src/main/java/example/Service.java",
                        address))
                .contains("with a peak of 73678", "of 18001 runs", "cancelled: ");
    }

    @Test
    void theImagesJarsHoldAWorkerAndNoBroker() {
        assertThat(Program.ROOT.resolve("worker/target/lib").toFile().list())
                .filteredOn(jar -> jar.matches("(kafka|scala).*"))
                .singleElement()
                .asString()
                .startsWith("kafka-clients");
        assertThat(Program.output(
                        Program.jdkTool("java"), "-cp", "worker/target/lib/*", WorkerCommand.class.getName(), "--help"))
                .contains("--metrics-port");
    }
}
