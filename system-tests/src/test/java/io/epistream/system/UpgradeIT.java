package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.util.Files.contentOf;

import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Workers of this build beside those of release 0.1.0, which {@code .ci/build-released} makes. */
class UpgradeIT {
    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(6);

    private final List<String> refs = new ArrayList<>();

    private Program startReleased() {
        return kafka.own(new Program(
                Released.QUICK_START,
                Program.ROOT,
                Stream.concat(Stream.of(Released.COMMAND, "worker"), kafka.flags().stream())
                        .toList()));
    }

    private void sendSome() {
        refs.addAll(kafka.send(IntStream.range(0, 12)
                .mapToObj(i -> kafka.request(i % 6, "{'days':" + (1 + i) + "}"))
                .toList()));
    }

    private void sendStudies() {
        IntStream.range(0, 6)
                .forEach(partition -> refs.add(kafka.send(partition, Deployment.slowStudy("s" + refs.size(), 40))));
    }

    private void underLoad(int workers) {
        sendStudies();
        Program.eventually().ignoreExceptions().until(() -> {
            sendSome();
            return kafka.hasWorkers(workers);
        });
    }

    /** Some series appear only with their first event, so the new worker is given requests until it has them all. */
    private void assertKeepsMetricsAndRoutes(String released, String fresh) {
        Set<String> promised = seriesAt(released);
        assertThat(promised).anyMatch(series -> series.startsWith("epistream_requests_total{model"));
        Program.eventually().untilAsserted(() -> {
            sendSome();
            assertThat(seriesAt(fresh)).containsAll(promised);
        });
        for (String url : List.of(released, fresh)) {
            assertThat(Stream.of("live", "ready", "other").map(name -> Http.probe(url, name)))
                    .containsExactly(200, 200, 404);
        }
    }

    /** Each one's type, and its name with its labels. Those of Kafka and the JVM come and go, so only if we use them. */
    private static Set<String> seriesAt(String url) {
        String used = Stream.of("deploy/grafana/dashboards/epistream.json", "deploy/prometheus/alerts.yml")
                .map(file -> contentOf(Released.SOURCE.resolve(file).toFile(), UTF_8))
                .collect(Collectors.joining());
        return Http.get(url)
                .body()
                .lines()
                .filter(line -> line.matches("(# TYPE )?epistream_.*")
                        || (!line.startsWith("#") && used.contains(line.replaceFirst("[{ ].*", ""))))
                .map(line -> line.startsWith("#") ? line : line.substring(0, line.lastIndexOf(' ')))
                // The values of the other labels name a worker or a release.
                .map(series -> series.replaceAll("\\b(?!(?:model|status|result|le|topic)=)(\\w+)=\"[^\"]*\"", "$1"))
                .collect(Collectors.toSet());
    }

    @Test
    void aRollingUpgradeUnderLoadAnswersEveryRequestOnce() {
        Released.require();
        List<Program> old = List.of(startReleased(), startReleased());
        kafka.awaitWorkers(2);
        for (Program worker : old) {
            Program fresh = kafka.startPackaged(Released.QUICK_START, "worker");
            underLoad(3);
            sendStudies();
            sendSome();
            assertThat(kafka.read(kafka.shared.studies()))
                    .as("parked while an old worker could get the partition")
                    .isEmpty();
            assertKeepsMetricsAndRoutes(Http.metricsUrl(worker), Http.metricsUrl(fresh));
            worker.signal("TERM");
            assertThat(worker.exitCode()).isZero();
            kafka.awaitWorkers(2);
        }
        String endless = kafka.send(0, Deployment.ENDLESS_STUDY);
        refs.addAll(List.of(endless, kafka.send(0, "{}")));
        kafka.awaitSummary(refs.get(refs.size() - 1));
        kafka.cancel(endless);
        kafka.awaitNoLag();

        Map<String, Summary> summaries = kafka.summaries();
        assertThat(summaries).containsOnlyKeys(refs);
        Map<String, Long> records = new HashMap<>();
        kafka.read(
                List.of(kafka.topics.daily(), kafka.topics.runs()),
                record -> records.merge(Json.parse(record.value()).path("ref").asText(), 1L, Long::sum));
        summaries.forEach((ref, summary) -> {
            assertThat(summary.status()).isEqualTo(ref.equals(endless) ? Status.FAILED : Status.SUCCEEDED);
            assertThat(records.getOrDefault(ref, 0L)).as(ref).isEqualTo(summary.dailyRecords() + summary.runRecords());
        });
        assertThat(kafka.parked()).isEmpty();
    }
}
