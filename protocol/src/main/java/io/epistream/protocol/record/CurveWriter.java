package io.epistream.protocol.record;

import static io.epistream.protocol.record.JsonBuffer.ascii;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.request.Output;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Writes curves as {@code daily} or {@code series} records. */
public final class CurveWriter {
    private static final byte[] DAY = ascii(",\"day\":");
    private static final byte[] DATE = ascii(",\"date\":\"");
    private static final byte[] FIRST_DAY = ascii(",\"firstDay\":");
    private static final byte[] FIRST_DATE = ascii(",\"firstDate\":\"");
    private static final byte[] VALUES = ascii(",\"values\":{");
    private static final int ROOM_FOR_DAY_AND_DATE = 80;

    private final Identity identity;
    private final boolean asRows;
    private final int maxRecordBytes;
    /** Each with the comma before it. A user's name has only letters, digits and _, so none needs escaping. */
    private final byte[][] keys;

    private final int[] decimals;

    public CurveWriter(Identity identity, Output output, int maxRecordBytes) {
        this.identity = identity;
        this.maxRecordBytes = maxRecordBytes;
        asRows = output.daily() == Output.Daily.ROWS;
        List<Field> fields = output.daily() == Output.Daily.NONE ? List.of() : output.fields();
        keys = new byte[fields.size()][];
        decimals = new int[fields.size()];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = ((asRows || i > 0 ? ",\"" : "\"") + fields.get(i).key() + "\":").getBytes(UTF_8);
            decimals[i] = output.decimalsOf(fields.get(i));
        }
    }

    public int countRecords(Curve curve) {
        return asRows ? curve.days() : (curve.days() - 1) / daysInSeries(head(curve)) + 1;
    }

    /** No fewer bytes than {@link #write} will produce. */
    public long mostBytes(Curve curve) {
        return (long) countRecords(curve) * overhead(head(curve))
                + (long) curve.days() * keys.length * JsonBuffer.WIDEST_NUMBER;
    }

    public void write(Curve curve, Consumer<byte[]> sink) {
        byte[] head = head(curve);
        int step = asRows ? 1 : daysInSeries(head);
        JsonBuffer json = new JsonBuffer(overhead(head) + Math.min(step, curve.days()) * keys.length * 10).add(head);
        for (int day = 1; day <= curve.days(); day += step) {
            json.truncate(head.length);
            if (asRows) {
                addRow(json, curve, day);
            } else {
                addSeries(json, curve, day, Math.min(curve.days(), day + step - 1));
            }
            sink.accept(json.add('}').copy());
        }
    }

    private void addRow(JsonBuffer json, Curve curve, int day) {
        addDate(json.add(DAY).addWhole(day), DATE, curve, day);
        for (int field = 0; field < keys.length; field++) {
            json.add(keys[field]).addNumber(curve.get(day, field), decimals[field]);
        }
    }

    private void addSeries(JsonBuffer json, Curve curve, int first, int last) {
        addDate(json.add(FIRST_DAY).addWhole(first), FIRST_DATE, curve, first);
        json.add(VALUES);
        for (int field = 0; field < keys.length; field++) {
            json.add(keys[field]).add('[');
            for (int day = first; day <= last; day++) {
                json.addNumber(curve.get(day, field), decimals[field]).add(day < last ? ',' : ']');
            }
        }
        json.add('}');
    }

    private static void addDate(JsonBuffer json, byte[] key, Curve curve, int day) {
        LocalDate start = curve.startDate();
        if (start != null) {
            json.add(key).add(ascii(start.plusDays(day - 1L).toString())).add('"');
        }
    }

    /** The opening that all of a curve's records share: a JSON object without its closing brace. */
    private byte[] head(Curve curve) {
        byte[] object = Json.bytes(identity.record(asRows ? "daily" : "series").setAll(curve.tags()));
        return Arrays.copyOf(object, object.length - 1);
    }

    private int overhead(byte[] head) {
        int bytes = head.length + ROOM_FOR_DAY_AND_DATE;
        for (byte[] key : keys) {
            bytes += key.length + 2;
        }
        return bytes;
    }

    /** Counts on the widest numbers, so that the count of records is known before any is written. */
    private int daysInSeries(byte[] head) {
        return Math.max(1, (maxRecordBytes - overhead(head)) / (keys.length * JsonBuffer.WIDEST_NUMBER));
    }
}
