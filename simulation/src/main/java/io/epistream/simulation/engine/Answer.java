package io.epistream.simulation.engine;

import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.record.Channel;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.record.SummaryWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Every record that answers one request. It can be written any number of times. */
public final class Answer {
    private final Reply reply;
    private final byte[] summary;
    private final DailyRecords daily;
    private final List<byte[]> runs;
    private final long heldBytes;

    /** What the summary says, without having to parse it. */
    record Reply(Identity identity, @Nullable String model, Status status, List<Problem> problems) {}

    Answer(Reply reply, byte[] summary, DailyRecords daily, List<byte[]> runs) {
        this.reply = reply;
        this.summary = summary;
        this.daily = daily;
        this.runs = runs;
        long bytes = summary.length + daily.heldBytes();
        for (byte[] run : runs) {
            bytes += run.length;
        }
        // A rejection holds its problems twice, as text and as objects.
        heldBytes = reply.problems().isEmpty() ? bytes : 3 * bytes;
    }

    public String id() {
        return reply.identity().id();
    }

    /** Null if the request named no model that exists. */
    public @Nullable String model() {
        return reply.model();
    }

    public Status status() {
        return reply.status();
    }

    public List<Problem> problems() {
        return reply.problems();
    }

    public boolean isCancelled() {
        return !problems().isEmpty() && problems().get(0).code().equals(ErrorCode.CANCELLED.code());
    }

    public int recordCount() {
        return daily.count() + runs.size() + 1;
    }

    public long heldBytes() {
        return heldBytes;
    }

    /** The summary comes last. */
    public void writeTo(BiConsumer<Channel, byte[]> sink) {
        daily.forEach(record -> sink.accept(Channel.DAILY, record));
        runs.forEach(record -> sink.accept(Channel.RUNS, record));
        sink.accept(Channel.SUMMARIES, summary);
    }

    /** A refusal at its shortest: the first problem, and no echo. */
    public Answer terse() {
        byte[] shortest = new SummaryWriter(reply.identity(), status(), model())
                .errors(problems().subList(0, 1))
                .bytes();
        return new Answer(reply, shortest, DailyRecords.NONE, List.of());
    }

    public Results toResults() {
        List<byte[]> days = new ArrayList<>(daily.count());
        daily.forEach(days::add);
        return new Results(summary, days, runs);
    }
}
