package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Order(5)
@Tag("volume")
class MemoryIT {
    private static final String VARY = "'vary':[{'path':'pfc','min':1,'max':2}]";

    /** Each is at one or two of the default limits. */
    private static final List<String> LARGEST = List.of(
            "{'days':250,'startDate':'2021-01-01','output':{'fields':['newCases']},'study':{'type':'ensemble','runs':200000,"
                    + VARY + "}}",
            "{'days':365,'study':{'type':'ensemble','runs':12450," + VARY + "}}",
            "{'id':'" + "x".repeat(200)
                    + "','days':1,'startDate':'2021-01-01','study':{'type':'sweep','axes':[{'path':'TN','from':1,'to':200000,'step':1}]}}",
            "{'days':99999,'parameters':{'dii':150},'output':{'daily':'rows'},'study':{'type':'sweep','axes':[{'path':'pfc','values':[1,1.1,1.2,1.3,1.4]}]}}",
            "{'days':99000,'parameters':{'dii':150},'output':{'daily':'series','fields':'all','decimals':'full'},'study':{'type':'sweep','axes':[{'path':'pfc','values':[1,1.1,1.2,1.3]}]}}",
            "{'days':100000,'output':{'fields':'all'}}");

    @Test
    void aBacklogOfTheLargestRequestsFitsInOneGibibyte() {
        int rounds = Integer.getInteger("rounds", 1);
        try (Deployment kafka = Deployment.onSharedBroker(12)) {
            Producer<byte[], byte[]> compressing =
                    kafka.producer(Map.of("compression.type", "lz4", "batch.size", 500_000));
            List<Future<RecordMetadata>> requests = new ArrayList<>();
            for (int i = 0; i < rounds * LARGEST.size(); i++) {
                requests.add(compressing.send(kafka.request(i % 12, LARGEST.get(i % LARGEST.size()))));
            }
            // Behind them, more than the heap's worth of requests that are large themselves, or whose answers are.
            String padded = "{'days':1" + " ".repeat(256 * 1024 - 10) + "}";
            for (int i = 0; i < rounds * 1200; i++) {
                requests.add(compressing.send(kafka.request(
                        i % 12,
                        i % 25 == 0
                                ? "{'parameters':{'dii':150},'output':{'daily':'series','fields':'all'}}"
                                : padded)));
            }
            // And studies, some as large as a request can be, which are parked for as long as there is room.
            for (int i = 0; i < rounds * 1000; i++) {
                String padding = " ".repeat(i % 2 * 250_000);
                requests.add(compressing.send(kafka.request(
                        i % 12,
                        "{'days':30," + padding + "'study':{'type':'ensemble','runs':101," + VARY
                                + "},'output':{'fields':'infected'}}")));
            }
            requests.forEach(Deployment::get);

            long started = System.nanoTime();
            Program worker =
                    kafka.startPackaged(Map.of("JAVA_OPTS", "-Xmx1g -Xlog:gc"), "worker", "--metrics-port", "0");
            Program.eventually()
                    .atMost(Program.PATIENCE.multipliedBy(2L * rounds))
                    .until(() -> !worker.isAlive() || kafka.lag() == 0);
            long seconds = (System.nanoTime() - started) / 1_000_000_000;
            assertThat(worker.isAlive()).as(worker::all).isTrue();
            assertThat(kafka.summaries().values())
                    .hasSize(requests.size())
                    .allSatisfy(summary -> assertThat(summary.errors()).isEmpty());
            int mostHeld = Pattern.compile("->(\\d+)M")
                    .matcher(worker.out())
                    .results()
                    .mapToInt(match -> Integer.parseInt(match.group(1)))
                    .max()
                    .orElseThrow();
            System.out.printf(
                    "%d requests in %d s; the most heap in use after a collection was %d MiB%n",
                    requests.size(), seconds, mostHeld);
        }
    }
}
