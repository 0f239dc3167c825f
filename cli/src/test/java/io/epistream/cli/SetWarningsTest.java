package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SetWarningsTest {
    @TempDir
    Path folder;

    private String output(String request, String command, String... flags) throws IOException {
        Path file = Files.writeString(folder.resolve("request.json"), request.replace('\'', '"'));
        ByteArrayOutputStream both = new ByteArrayOutputStream();
        assertThat(Main.run(
                        Stream.concat(Stream.of(command, file.toString()), Stream.of(flags))
                                .toArray(String[]::new),
                        both,
                        both))
                .isZero();
        return both.toString(UTF_8);
    }

    @Test
    void aNumberInPlaceOfAScheduleIsWarnedOfAndOneInsideItIsNot() throws IOException {
        String request = "{'days':9,'parameters':{'icf':[{'from':5,'value':0.6}]}}";
        assertThat(output(request, "run", "--set", "icf=0.5"))
                .contains("replacesSchedule", "/parameters/transmissionFactor/0/value");
        assertThat(output(request, "run", "--set", "/parameters/transmissionFactor/0/value=0.5"))
                .doesNotContain("replacesSchedule", "resetsToDefault");
    }

    @Test
    void validateGivesTheWarningsThatNeedNoRun() throws IOException {
        assertThat(output(
                        "{'parameters':{'icf':0.9},'study':{'type':'compare','variants':{'masks':{'parameters':{'icf':[{'from':5,'value':0.6}]}}}}}",
                        "validate"))
                .contains("valid", "warning (resetsToDefault)");
    }
}
