package io.epistream.system.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Status;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The audit is as content with a rejection as with a result, so it would miss a slip in the mix. */
class RequestMixTest {
    private final RequestMix mix = new RequestMix(1);

    private Answer answer(RequestMix.Sort sort) {
        return new Engine(Limits.DEFAULT)
                .plan("0-0", null, mix.of(sort).replace('\'', '"').getBytes(UTF_8))
                .run(new Cores(1), new Progress());
    }

    @Test
    void onlyTheInvalidSortIsRejected() {
        assertThat(Stream.of(RequestMix.RUNS, RequestMix.STUDIES).flatMap(List::stream))
                .allSatisfy(sort -> assertThat(Stream.generate(() -> answer(sort))
                                .limit(5)
                                .flatMap(answer -> answer.problems().stream()))
                        .isEmpty());
        assertThat(answer(RequestMix.INVALID).status()).isEqualTo(Status.REJECTED);
    }
}
