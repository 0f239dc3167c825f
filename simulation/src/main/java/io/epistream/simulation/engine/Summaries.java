package io.epistream.simulation.engine;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Status;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.record.SummaryWriter;
import io.epistream.protocol.request.Reading;
import io.epistream.protocol.request.Request;
import io.epistream.simulation.models.Halt;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes one request's answer around a summary that fits its topic. */
record Summaries(Reading reading, String ref, int maxBytes) {
    Identity identity() {
        return new Identity(reading.id(), ref);
    }

    Answer success(JsonNode found, List<Warning> warnings, DailyRecords daily, List<byte[]> runs) {
        boolean isStudy = requireNonNull(reading.request()).study() != null;
        byte[] summary = writer(Status.SUCCEEDED, true)
                .answer(
                        isStudy ? NullNode.instance : found,
                        isStudy ? found : NullNode.instance,
                        warnings,
                        daily.count(),
                        runs.size())
                .bytes();
        if (summary.length > maxBytes) {
            return unpublishable("the summary is %s bytes, and a record can have %s"
                    .formatted(Text.count(summary.length), Text.count(maxBytes)));
        }
        return new Answer(new Answer.Reply(identity(), model(), Status.SUCCEEDED, List.of()), summary, daily, runs);
    }

    Answer refusal(Halt halt) {
        return refusal(halt.code().status(), List.of(halt.problem()));
    }

    /** Leaves out the echo, and then the later problems, until it fits. */
    Answer refusal(Status status, List<Problem> problems) {
        byte[] summary = writer(status, true).errors(problems).bytes();
        for (int listed = problems.size(); summary.length > maxBytes && listed > 0; listed /= 2) {
            summary = writer(status, false).errors(problems.subList(0, listed)).bytes();
        }
        return withoutResults(status, problems, summary);
    }

    Answer defect(RuntimeException defect) {
        // The message may hold the request's text, which must not reach the log raw.
        String cause = Text.printable(defect.toString());
        // Finding a logger opens every jar, so it waits until there is something to say.
        System.getLogger(Engine.class.getName())
                .log(
                        System.Logger.Level.ERROR,
                        "request " + ref + " met a defect: " + cause + " at "
                                + Arrays.toString(defect.getStackTrace()));
        return refusal(Status.FAILED, List.of(ErrorCode.INTERNAL.at("", "a defect in Epistream: " + cause)));
    }

    Answer unpublishable(String cause) {
        return refusal(
                Status.FAILED, List.of(ErrorCode.UNPUBLISHABLE.at("", "the results could not be sent: " + cause)));
    }

    private Answer withoutResults(Status status, List<Problem> problems, byte[] summary) {
        return new Answer(
                new Answer.Reply(identity(), model(), status, problems), summary, DailyRecords.NONE, List.of());
    }

    private SummaryWriter writer(Status status, boolean echoes) {
        SummaryWriter writer = new SummaryWriter(identity(), status, model());
        Request request = reading.request();
        return echoes ? writer.echo(reading.labels(), request == null ? NullNode.instance : request.echo()) : writer;
    }

    private @Nullable String model() {
        return reading.model() == null ? null : reading.model().name();
    }
}
