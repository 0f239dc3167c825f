package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user follows, overtakes and cancels a study on a real worker. */
class LongStudyIT {
    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(1);

    @TempDir
    Path folder;

    /** An endless study, and a quick request behind it on the one partition. */
    private Program submit(String javaOptions) throws IOException {
        Path requests = Files.writeString(
                folder.resolve("both.jsonl"), (Deployment.ENDLESS_STUDY + "\n{'id':'quick'}").replace('\'', '"'));
        kafka.startWorker("--threads", "1");
        return kafka.startPackaged(Program.quickStart(javaOptions), "submit", requests.toString());
    }

    @Test
    void aQuickResultIsShownBeforeASlowOneWhichIsThenCancelledByItsId() throws IOException {
        Program submit = submit("");
        submit.awaitText("14,895 on day 194");
        Program.eventually()
                .untilAsserted(
                        () -> assertThat(Outcome.of(kafka, "status").out()).startsWith("endless (ref 0-0) running: "));
        assertThat(submit.out()).doesNotContain("endless");

        assertThat(Outcome.of(kafka, "cancel", "endless", "--timeout", "2m"))
                .isEqualTo(new Outcome(0, "endless (ref 0-0) cancelled\n", ""));
        assertThat(submit.exitCode()).isOne();
        assertThat(submit.all()).contains("cancelled").doesNotContain("\r", "\033", "Stopped waiting");
        assertThat(Outcome.of(kafka, "status").out()).isEmpty();
        assertThat(Outcome.of(kafka, "status", "endless").out()).isEqualTo("endless (ref 0-0) answered: cancelled\n");
        assertThat(Outcome.of(kafka, "cancel", "0-1"))
                .isEqualTo(
                        new Outcome(1, "quick (ref 0-1) was answered before the cancel took effect: succeeded\n", ""));
    }

    @Test
    void aTerminalShowsProgressAndStoppingSaysHowToCancel() throws IOException {
        Program submit = submit("-Depistream.terminal=true");
        submit.awaitText("14,895 on day 194");
        submit.awaitText("endless \\[[#-]+] \\d+%  [\\d,]+ of 8,001 runs, 1 worker");
        // A process that a script started in the background ignores Ctrl-C's own signal.
        submit.signal("TERM");
        assertThat(submit.exitCode()).isNotZero();
        String flags = " -b " + kafka.address + " --topic-prefix " + kafka.prefix;
        assertThat(submit.all())
                .contains("epistream results" + flags + " --ref 0-0 endless\n", "epistream cancel" + flags + " 0-0\n");
    }
}
