package io.epistream.worker.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class ResetsTest {
    private static final TopicPartition PARTITION = new TopicPartition("requests", 0);

    private final MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("none");
    private final Resets resets = new Resets(consumer);

    private List<Resets.Jump> jumps(long oldest, InvalidOffsetException failure, boolean isUnplaced) {
        consumer.assign(List.of(PARTITION));
        consumer.updateBeginningOffsets(Map.of(PARTITION, oldest));
        consumer.seek(PARTITION, 50);
        resets.begin(failure, isUnplaced ? Set.of(PARTITION) : Set.of());
        List<Resets.Jump> jumps = new ArrayList<>();
        resets.finish(jumps::add);
        assertThat(resets.underWay()).isEmpty();
        return jumps;
    }

    @Test
    void aNewPartitionStartsAtItsStartWithNothingMissed() {
        assertThat(jumps(0, new NoOffsetForPartitionException(PARTITION), true)).isEmpty();
        assertThat(consumer.position(PARTITION)).isZero();
    }

    @Test
    void lateWordThatAPartitionHadNoOffsetDoesNotHaveItReadAgain() {
        assertThat(jumps(0, new NoOffsetForPartitionException(PARTITION), false))
                .isEmpty();
        assertThat(consumer.position(PARTITION)).isEqualTo(50);
    }

    @Test
    void aDeletedOffsetJumpsToTheOldest() {
        assertThat(jumps(70, new OffsetOutOfRangeException(Map.of(PARTITION, 50L)), false))
                .containsExactly(new Resets.Jump(PARTITION, 50, 70));
    }

    @Test
    void aLogThatWasCutIsReadFromWhereItForksAndNotFromItsStart() {
        LogTruncationException cut =
                new LogTruncationException("", Map.of(PARTITION, 50L), Map.of(PARTITION, new OffsetAndMetadata(45)));
        assertThat(jumps(0, cut, false)).containsExactly(new Resets.Jump(PARTITION, 50, 45));
    }
}
