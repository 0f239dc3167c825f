package io.epistream.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.format.Format;
import io.epistream.protocol.Results;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ArrivalsTest {
    private final CompletableFuture<Results> slow = new CompletableFuture<>();
    private final CompletableFuture<Results> quick = CompletableFuture.completedFuture(Invocation.answer("{'days':1}"));

    private static int next(Arrivals arrivals) throws InterruptedException {
        return requireNonNull(arrivals.next(Duration.ZERO)).place();
    }

    @Test
    void aQuickAnswerOvertakesASlowOne() throws InterruptedException {
        Arrivals arrivals = new Arrivals(List.of(slow, quick), Format.TABLE.needsOrder(false));
        assertThat(next(arrivals)).isOne();
        assertThat(arrivals.next(Duration.ZERO)).isNull();
        assertThat(arrivals.takeFirst().isAnswered()).isFalse();
        assertThat(arrivals.hasMore()).isFalse();
    }

    @Test
    void unlessTheFormatNeedsTheirOrder() throws InterruptedException {
        Arrivals arrivals = new Arrivals(List.of(slow, quick), Format.CSV.needsOrder(true));
        assertThat(arrivals.next(Duration.ZERO)).isNull();
        slow.complete(quick.join());
        assertThat(List.of(next(arrivals), next(arrivals))).containsExactly(0, 1);
    }

    @Test
    void recordsNeedTheirOrderOnlyWhereIdsDoNotTellThemApart() {
        assertThat(Format.JSONL.needsOrder(true)).isFalse();
        assertThat(Format.JSONL.needsOrder(false)).isTrue();
    }
}
