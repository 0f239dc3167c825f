package io.epistream.worker.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class HealthTest {
    @Test
    void aMemberThatIsCutOffFromKafkaIsLiveButNotReady() {
        Health health = new Health(() -> 0);
        health.setInGroup(true);
        health.setInContact(false);
        assertThat(List.of(health.isLive(), health.isReady())).containsExactly(true, false);
    }

    @Test
    void aLoopThatHangsIsNeitherLiveNorReady() {
        AtomicLong clock = new AtomicLong();
        Health health = new Health(clock::get);
        health.setInGroup(true);
        clock.set(Duration.ofMinutes(6).toNanos());
        assertThat(List.of(health.isLive(), health.isReady())).containsOnly(false);
        health.beat();
        assertThat(List.of(health.isLive(), health.isReady())).containsOnly(true);
    }
}
