package io.epistream.worker.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CommandsTest {
    private static String complaintAbout(String flag) {
        StringWriter err = new StringWriter();
        int code = Commands.of(new WorkerCommand(), Map.of())
                .setErr(new PrintWriter(err))
                .execute(flag);
        assertThat(code).isEqualTo(ExitCode.USAGE);
        return err.toString();
    }

    @Test
    void theWorkerSuggestsOnlyAFlagThatIsClose() {
        assertThat(complaintAbout("--metrics-prot")).contains("did you mean --metrics-port?");
        assertThat(complaintAbout("--meow")).doesNotContain("did you mean", "--metrics-port");
    }
}
