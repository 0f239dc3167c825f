package io.epistream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.record.Identity;
import io.epistream.worker.settings.UsageError;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What `submit`, `status` and `cancel` say of a long study. */
class LongStudiesTest {
    private static StudyProgress running(String id, String ref, long done, Long runs) {
        return new StudyProgress(id, ref, true, done, runs, 2);
    }

    private static String after(Headway headway, long second, long done) {
        headway.add(running("a", "0-0", done, 10_000L), Duration.ofSeconds(second));
        return headway.describe(Duration.ofSeconds(second));
    }

    @Test
    void theTimeLeftFollowsTheRecentPace() {
        Headway headway = new Headway();
        assertThat(after(headway, 0, 2500)).isEqualTo("[####------------] 25%  2,500 of 10,000 runs, 2 workers");
        assertThat(after(headway, 10, 2600)).endsWith("2 workers, 12 min left");
        assertThat(after(headway, 20, 5100)).endsWith("2 workers, 20 s left");
        assertThat(headway.describe(Duration.ofSeconds(35))).endsWith("runs, no news for 15 s");
    }

    @Test
    void neitherTimeInTheQueueNorATakeoverCountsAsPace() {
        Headway headway = new Headway();
        headway.add(new StudyProgress("a", "0-0", false, 0, 10_000L, 0), Duration.ZERO);
        assertThat(headway.describe(Duration.ofSeconds(5))).isEqualTo("queued");
        assertThat(after(headway, 8, 1000)).doesNotContain("left");
        assertThat(after(headway, 9, 2000)).doesNotContain("left");
        assertThat(after(headway, 11, 4000)).endsWith(" 6 s left");
        assertThat(after(headway, 12, 3500)).doesNotContain("left");
        assertThat(after(headway, 15, 3500)).doesNotContain("left");
    }

    @Test
    void aSearchHasNoShareAndNoTimeLeft() {
        Headway headway = new Headway();
        headway.add(running("a", "0-0", 100, null), Duration.ZERO);
        headway.add(running("a", "0-0", 1200, null), Duration.ofSeconds(2));
        assertThat(headway.describe(Duration.ofSeconds(2))).isEqualTo("1,200 runs so far, 2 workers");
    }

    @Test
    void theLineIsDrawnOnlyWhileWantedAndKeepsAnIdAsText() {
        StringWriter terminal = new StringWriter();
        ProgressLine line = new ProgressLine(new PrintWriter(terminal), true);
        line.expect("0-0");
        line.expect("0-1");
        line.update(new StudyProgress("waits", "0-0", false, 0, null, 0));
        line.update(running("x\033[2J", "0-1", 5, 10L));
        line.hide();
        assertThat(terminal.toString()).isEmpty();

        line.show();
        assertThat(terminal.toString())
                .contains("u001b[2J [########--------] 50%", "; 1 more")
                .doesNotContain("\033[2J", "waits");
        line.forget("0-1");
        line.update(running("late", "0-1", 9, 10L));
        line.show();
        line.end();
        line.show();
        assertThat(terminal.toString())
                .contains("waits queued")
                .doesNotContain("late")
                .endsWith(ProgressBar.ERASE);
    }

    @Test
    void theAdviceOnStoppingCanBePastedIntoAShell() {
        PrintWriter err = new PrintWriter(new StringWriter());
        try (Outstanding outstanding = new Outstanding(
                List.of(new Identity("shown", "0-0"), new Identity("it's $big", "1-7"), new Identity("-x", "2-0")),
                List.of("-b", "kafka:9092"),
                new ProgressLine(err, false),
                err)) {
            outstanding.remove(0);
            assertThat(outstanding.advice())
                    .filteredOn(line -> line.startsWith("  "))
                    .containsExactly(
                            "  epistream results -b kafka:9092 --ref 1-7 'it'\\''s $big'",
                            "  epistream results -b kafka:9092 --ref 2-0 -- -x",
                            "  epistream cancel -b kafka:9092 1-7 2-0");
        }
    }

    @Test
    void aNameToCancelMustFitOneRequest() {
        List<StudyProgress> underWay = List.of(
                running("once", "0-1", 0, null),
                running("twice", "0-2", 0, null),
                running("twice", "0-3", 0, null),
                running("1-5", "0-4", 0, null),
                running("0-5", "0-5", 0, null));
        assertThat(Stream.of("once", "0-5", "7-07").map(name -> CancelCommand.refOf(name, underWay)))
                .containsExactly("0-1", "0-5", "7-7");
        Map.of("twice", "among 0-2, 0-3", "1-5", "among 1-5, 0-4", "never", "no running or queued request")
                .forEach((name, cause) -> assertThatThrownBy(() -> CancelCommand.refOf(name, underWay))
                        .isInstanceOf(UsageError.class)
                        .hasMessageContaining(cause));
    }
}
