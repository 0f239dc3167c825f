package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Workers of this build beside those of release 0.1.0, which {@code .ci/build-released} makes. */
class UpgradeIT {
    private static final Path RELEASED =
            Program.ROOT.resolve("target/released/cli/target/epistream/epistream-0.1.0/bin/epistream");
    private static final Map<String, String> QUICK_START =
            Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1", "EPISTREAM_METRICS_PORT", "0", "EPISTREAM_THREADS", "1");

    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(6);

    private final List<String> refs = new ArrayList<>();

    private Program startReleased() {
        return kafka.own(new Program(
                QUICK_START,
                Program.ROOT,
                Stream.concat(Stream.of(RELEASED, "worker"), kafka.flags().stream())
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

    @Test
    void aRollingUpgradeUnderLoadAnswersEveryRequestOnce() {
        Program.require("release 0.1.0, from .ci/build-released", "test -x '" + RELEASED + "'");
        List<Program> old = List.of(startReleased(), startReleased());
        kafka.awaitWorkers(2);
        for (Program worker : old) {

            kafka.startPackaged(QUICK_START, "worker");
            underLoad(3);
            sendStudies();
            sendSome();
            assertThat(kafka.read(kafka.shared.studies()))
                    .as("parked while an old worker could get the partition")
                    .isEmpty();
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
