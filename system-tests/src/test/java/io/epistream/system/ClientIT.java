package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.protocol.Day;
import io.epistream.protocol.Status;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.EpistreamException;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.record.Identity;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ClientIT {
    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(2);

    @AutoClose
    private final EpistreamClient client =
            EpistreamClient.connect(Map.of("bootstrap.servers", kafka.address), kafka.topics);

    @Test
    void requestsWithOneIdAreToldApartNowAndLater() {
        kafka.startWorker();
        List<Submission> jobs = client.submitAll(
                IntStream.of(3, 5)
                        .mapToObj(ScenarioRequest.flexible().id("same")::days)
                        .toList(),
                Program.PATIENCE);
        assertThat(jobs).map(job -> job.days().count()).containsExactly(3L, 5L);
        assertThat(jobs).allMatch(job -> job.summary().join().ref().equals(job.ref()));
        assertThat(client.findResults("same", jobs.get(0).ref()).orElseThrow().days())
                .hasSize(3);
        assertThat(client.findResults("same", null).orElseThrow().days()).hasSize(5);
        assertThat(client.findResults("other", null)).isEmpty();
    }

    @Test
    void aRejectionIsASummaryWithoutDays() {
        kafka.startWorker();
        Submission job = client.submit(ScenarioRequest.sirvvd(), Program.PATIENCE);
        assertThat(job.days()).isEmpty();
        assertThat(job.summary().join().status()).isEqualTo(Status.REJECTED);
    }

    @Test
    void resultsOfAnAbortedTransactionAreNeverSeen() {
        Submission job = client.submit(ScenarioRequest.flexible().id("a").days(2), Program.PATIENCE);
        Producer<byte[], byte[]> zombie = kafka.producer(Map.of("transactional.id", kafka.prefix + "zombie"));
        zombie.initTransactions();
        zombie.beginTransaction();
        Deployment.get(zombie.send(new ProducerRecord<>(
                kafka.topics.daily(),
                "a".getBytes(UTF_8),
                new Identity("a", job.ref())
                        .record("daily")
                        .put("day", 99)
                        .toString()
                        .getBytes(UTF_8))));
        zombie.abortTransaction();
        kafka.startWorker();
        assertThat(job.days().map(Day::day)).containsExactly(1, 2);
    }

    @Test
    void aBatchThatIsPartlyRefusedSaysWhichRequestsWillRun() {
        ScenarioRequest small = ScenarioRequest.flexible().days(2);
        ScenarioRequest huge = ScenarioRequest.fromJson("{" + " ".repeat(2 << 20) + "}");
        assertThatThrownBy(() -> client.send(List.of(small, huge, small)))
                .isInstanceOf(EpistreamException.class)
                .hasMessageContainingAll("took 2 of the 3", "numbered [2]", "max.request.size");
        assertThat(kafka.read(kafka.topics.requests())).hasSize(2);
    }

    @Test
    void waitingEndsAtTheTimeout() {
        Submission job = client.submit(ScenarioRequest.flexible(), Duration.ofMillis(50));
        assertThatThrownBy(() -> job.summary().get()).hasCauseInstanceOf(TimeoutException.class);
        assertThatThrownBy(() -> job.days().toList()).isInstanceOf(EpistreamException.class);
    }
}
