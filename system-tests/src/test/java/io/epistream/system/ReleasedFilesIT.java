package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.Main;
import io.epistream.cli.broker.LocalCluster;
import io.epistream.protocol.Results;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.system.support.Program;
import io.epistream.worker.command.Commands;
import io.epistream.worker.command.WorkerCommand;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a user of release 0.1.0 has on disk: its data folder, its example files, and programs built against it. */
class ReleasedFilesIT {
    private static final Path THIS_RELEASE = Program.epistream().getParent().getParent();
    private static final Path EXAMPLES = Released.SOURCE.resolve("examples");

    @TempDir
    private Path folder;

    @BeforeAll
    static void requireRelease() {
        Released.require();
    }

    @Test
    void itsExampleRequestsAndCountsAreStillAccepted() throws IOException {
        try (Stream<Path> files =
                Files.find(EXAMPLES, 2, (path, attributes) -> path.toString().endsWith(".json"))) {
            List<String> requests = files.map(Path::toString).toList();
            assertThat(requests).hasSizeGreaterThan(20);
            assertAccepted(requests);
        }
        assertAccepted(List.of(
                EXAMPLES.resolve("fit.json").toString(),
                "--observed",
                EXAMPLES.resolve("model-made-cases.csv").toString()));
    }

    private static void assertAccepted(List<String> arguments) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        String[] line = Stream.concat(Stream.of("validate"), arguments.stream()).toArray(String[]::new);
        assertThat(Main.run(line, output, output)).as(output::toString).isZero();
    }

    @Test
    void itsDataFolderOpensWholeAndItsExampleClientRunsAgainstANewWorker() throws IOException {
        Path data = folder.resolve("data");
        List<Results> stored = storeWithTheRelease(data);
        try (LocalCluster cluster = new LocalCluster()) {
            String address = cluster.startBroker(0, data);
            WorkerCommand worker = new WorkerCommand();
            Commands.of(worker, Map.of()).parseArgs("-b", address, "--metrics-port", "0");
            cluster.startWorker(worker.settings());

            Path oldClasses = compileExamples(Released.HOME);
            try (Program allOld = startExample(address, oldClasses, Released.HOME);
                    Program relinked = startExample(address, oldClasses, THIS_RELEASE);
                    Program rebuilt = startExample(address, compileExamples(THIS_RELEASE), THIS_RELEASE)) {
                for (Program example : List.of(allOld, relinked, rebuilt)) {
                    assertThat(example.exitCode()).as(example::all).isZero();
                    assertThat(example.out()).contains("days above 10,000 infected, with a peak of 73678");
                }
            }

            try (EpistreamClient client = EpistreamClient.connect(address)) {
                for (Results then : stored) {
                    String id = then.summary().id();
                    assertThat(client.findSummaries(id)).as("answers to " + id).hasSize(1);
                    assertThat(client.findResults(id, null).orElseThrow().records())
                            .containsExactlyElementsOf(then.records().toList());
                }
            }
        }
    }

    /** A row, a series, a study with run records and a rejection, sent by this release's client. */
    private static List<Results> storeWithTheRelease(Path data) throws IOException {
        List<String> saved = Files.readAllLines(Path.of("src/test/resources/version-1/requests.jsonl"));
        try (Program dev = new Program(
                        Released.QUICK_START,
                        Program.ROOT,
                        List.of(Released.COMMAND, "dev", "--port", "0", "--partitions", "1", "--data-dir", data));
                EpistreamClient client = EpistreamClient.connect(dev.awaitText("(?m)^ready: Kafka at ([\\d.:]+)"))) {
            List<ScenarioRequest> requests = IntStream.of(0, 1, 4, 11)
                    .mapToObj(line -> ScenarioRequest.fromJson(saved.get(line)))
                    .toList();
            List<Results> results = client.submitAll(requests, Program.PATIENCE).stream()
                    .map(job -> job.results().join())
                    .toList();
            assertThat(results)
                    .allMatch(each ->
                            each.summary().json().path("engineVersion").asText().equals("0.1.0"));
            dev.signal("TERM");
            assertThat(dev.exitCode()).isZero();
            return results;
        }
    }

    private Path compileExamples(Path home) throws IOException {
        Path classes = Files.createTempDirectory(folder, "classes");
        Path sources = EXAMPLES.resolve("clients/java/src/main/java/example");
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        String[] arguments = Stream.of(
                        "-proc:none",
                        "-d",
                        classes,
                        "-cp",
                        classPath(classes, home),
                        sources.resolve("Service.java"),
                        sources.resolve("WithoutKafka.java"))
                .map(String::valueOf)
                .toArray(String[]::new);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments))
                .as(errors::toString)
                .isZero();
        return classes;
    }

    private static Program startExample(String address, Path classes, Path home) throws IOException {
        return Program.start(
                Program.jdkTool("java"),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath(classes, home),
                "example.Service",
                address);
    }

    private static String classPath(Path classes, Path home) throws IOException {
        return Stream.concat(Stream.of(classes), Released.jarsIn(home).stream())
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
    }
}
