package io.epistream.worker.watch;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class OpenTransactionsTest {
    private static final TopicPartition FIRST = new TopicPartition("requests", 0);
    private static final TopicPartition SECOND = new TopicPartition("requests", 1);

    private final OpenTransactions transactions = new OpenTransactions(Duration.ofHours(1));

    private Duration look(int second, TopicPartition partition, long stable, long end) {
        return transactions
                .update(
                        Map.of(partition, end),
                        Map.of(partition, stable),
                        Duration.ofSeconds(second).toNanos())
                .getOrDefault("requests", Duration.ZERO);
    }

    @Test
    void oneTransactionAgesUntilItEnds() {
        assertThat(look(0, FIRST, 7, 7)).isZero();
        assertThat(look(5, FIRST, 7, 9)).isZero();
        assertThat(look(45, FIRST, 7, 30)).hasSeconds(40);
        assertThat(look(50, FIRST, 31, 31)).isZero();
    }

    @Test
    void aPartitionThatAlwaysHasANewOneOpenIsNotHeldUp() {
        for (int second = 0; second < 100; second += 5) {
            assertThat(look(second, FIRST, second, second + 3)).isZero();
        }
    }

    @Test
    void anIdlePartitionHasNone() {
        look(0, FIRST, 7, 7);
        assertThat(look(60, FIRST, 7, 7)).isZero();
    }

    @Test
    void aLookThatMissesThePartitionDoesNotRestartItsClock() {
        look(0, FIRST, 7, 9);
        look(5, SECOND, 0, 0);
        assertThat(look(10, FIRST, 7, 9)).hasSeconds(10);
    }
}
