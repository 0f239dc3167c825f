package io.epistream.worker.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.Problem;
import io.epistream.protocol.Status;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.kafka.ResultHeader;
import io.epistream.protocol.record.Channel;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.RequestShape;
import io.epistream.simulation.engine.Answer;
import io.epistream.worker.backlog.Job;
import io.epistream.worker.intake.BoundedReads;
import io.epistream.worker.intake.TraceHeaders;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Puts an answer's records into Kafka records: topic, key and headers. */
public record Envelopes(Topics topics, RecordSizes sizes) {
    private static final int BYTES_AROUND_A_HEADER = 10;

    /** With {@code isBare}, a dead letter says where the request is, and carries nothing of it. */
    void wrap(
            Job job,
            Answer answer,
            boolean isBare,
            ToIntFunction<String> partitionsOf,
            Consumer<ProducerRecord<byte[], byte[]>> sink) {
        byte[] key = answer.id().getBytes(UTF_8);
        // Kafka's own choice, but made once: the producer would split a curve if it learnt of new partitions meanwhile.
        int hash = Utils.toPositive(Utils.murmur2(key));
        // One reading of the clock serves all of the answer's records.
        Long now = System.currentTimeMillis();
        answer.writeTo((channel, value) -> sink.accept(new ProducerRecord<>(
                channel.in(topics),
                hash % partitionsOf.applyAsInt(channel.in(topics)),
                now,
                key,
                value,
                channel == Channel.SUMMARIES ? summaryHeaders(job, answer, now) : null)));
        if (answer.status() != Status.SUCCEEDED && !answer.isCancelled()) {
            sink.accept(deadLetter(job.request(), answer, isBare));
        }
    }

    private List<Header> summaryHeaders(Job job, Answer answer, long now) {
        List<Header> headers = TraceHeaders.of(job.request().headers());
        headers.addAll(cloudEventHeaders(new Identity(answer.id(), job.ref()), topics.requests(), now));
        return headers;
    }

    public static List<Header> cloudEventHeaders(Identity identity, String requestsTopic, long now) {
        return List.of(
                ResultHeader.CE_SPECVERSION.with("1.0"),
                ResultHeader.CE_TYPE.with("io.epistream.summary.v" + RequestShape.VERSION),
                ResultHeader.CE_SOURCE.with("/epistream/" + requestsTopic),
                ResultHeader.CE_ID.with(identity.ref()),
                ResultHeader.CE_SUBJECT.with(Text.printable(identity.id())),
                ResultHeader.CE_TIME.with(Instant.ofEpochMilli(now).toString()),
                ResultHeader.CONTENT_TYPE.with("application/json"));
    }

    private ProducerRecord<byte[], byte[]> deadLetter(
            ConsumerRecord<byte[], byte[]> request, Answer answer, boolean isBare) {
        Problem first = answer.problems().get(0);
        List<Header> headers = isBare ? new ArrayList<>() : TraceHeaders.of(request.headers());
        Collections.addAll(
                headers,
                ResultHeader.STATUS.with(answer.status().toString()),
                ResultHeader.ERROR_CODE.with(first.code()),
                ResultHeader.ERROR_MESSAGE.with(Text.shorten(Text.printable(first.toString()), isBare ? 40 : 1000)),
                ResultHeader.ORIGIN_TOPIC.with(request.topic()),
                ResultHeader.ORIGIN_PARTITION.with(String.valueOf(request.partition())),
                ResultHeader.ORIGIN_OFFSET.with(String.valueOf(request.offset())));
        int room = sizes.deadLetters() - RecordSizes.FRAMING_BYTES;
        for (Header header : headers) {
            room -= header.key().length() + header.value().length + BYTES_AROUND_A_HEADER;
        }
        byte[] key = request.key();
        byte[] value = request.value();
        if (isBare || BoundedReads.isCut(request) || length(key) + length(value) > room) {
            headers.add(ResultHeader.TRUNCATED.with(String.valueOf(Math.max(0, request.serializedValueSize()))));
            // A compacted topic refuses a record without a key.
            key = isBare ? Identity.ref(request.partition(), request.offset()).getBytes(UTF_8) : cut(key, room / 2);
            value = cut(value, isBare ? 0 : room - length(key));
        }
        return new ProducerRecord<>(topics.deadLetters(), null, key, value, headers);
    }

    private static byte @Nullable [] cut(byte @Nullable [] bytes, int room) {
        return bytes == null || bytes.length <= room ? bytes : Arrays.copyOf(bytes, Math.max(0, room));
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
