package io.epistream.worker.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.record.Identity;
import io.epistream.simulation.work.Packet;
import io.epistream.worker.backlog.ParkedRequest;
import io.epistream.worker.intake.TraceHeaders;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;

/**
 * Parked requests as records of the studies topic, on the partition with the number of their own. Each key names the
 * group, as two groups on one requests topic each answer every request.
 */
public record ParkedRecords(String topic, String requestsTopic, String group) {
    /** The id, the key and the numbers that a record has beside the request. */
    public static final int MOST_EXTRA_BYTES = 2048;

    private static final Pattern KEY = Pattern.compile("(?s)\\d+-\\d+@-?\\d+ .*");

    /** The timestamp tells apart two requests that had one place, on a topic that was remade. */
    public String keyOf(ConsumerRecord<byte[], byte[]> request) {
        return Identity.ref(request.partition(), request.offset()) + "@" + request.timestamp() + " " + group;
    }

    public static boolean isKey(String text) {
        return KEY.matcher(text).matches();
    }

    public boolean isOurs(String key) {
        return key.substring(key.indexOf(' ') + 1).equals(group);
    }

    public ProducerRecord<byte[], byte[]> write(ParkedRequest parked) {
        ConsumerRecord<byte[], byte[]> request = parked.request();
        Packet packet = new Packet()
                .add(request.offset())
                .add(request.timestamp())
                .add(request.key())
                .add(request.value())
                .add(parked.id())
                .add(parked.isLong() ? 1 : 0);
        TraceHeaders.of(request.headers())
                .forEach(header -> packet.add(header.key()).add(header.value()));
        return new ProducerRecord<>(topic, request.partition(), keyOf(request).getBytes(UTF_8), packet.seal());
    }

    public ProducerRecord<byte[], byte[]> tombstone(ConsumerRecord<byte[], byte[]> request) {
        return new ProducerRecord<>(topic, request.partition(), keyOf(request).getBytes(UTF_8), null);
    }

    /** Throws {@link Packet.Malformed} if {@link #write} did not make this record. */
    public ParkedRequest read(ConsumerRecord<byte[], byte[]> record) {
        ParkedRequest parked = Packet.open(record.value(), packet -> {
            long offset = packet.number();
            long timestamp = packet.number();
            byte[] key = packet.bytesOrNull();
            byte[] value = packet.bytesOrNull();
            ConsumerRecord<byte[], byte[]> request = new ConsumerRecord<>(
                    requestsTopic,
                    record.partition(),
                    offset,
                    timestamp,
                    TimestampType.CREATE_TIME,
                    key == null ? -1 : key.length,
                    value == null ? -1 : value.length,
                    key,
                    value,
                    new RecordHeaders(),
                    Optional.empty());
            ParkedRequest read = new ParkedRequest(request, packet.text(), packet.number() == 1);
            while (packet.hasMore()) {
                request.headers().add(packet.text(), packet.bytes());
            }
            return read;
        });
        if (!Arrays.equals(record.key(), keyOf(parked.request()).getBytes(UTF_8))) {
            throw new Packet.Malformed();
        }
        return parked;
    }
}
