package io.epistream.protocol.schedule;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.shape.DayShape;
import io.epistream.protocol.shape.Key;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * The days of a run.
 *
 * @param startDate the date of day 1, if the request gave one
 * @param lastDay the last day that the run can reach
 */
public record Timeline(@Nullable LocalDate startDate, int lastDay) {
    /** The end of a span that has none. */
    public static final int NEVER = Integer.MAX_VALUE;

    public static final Key FROM =
            Key.of("from", DayShape.DAY, "The first day, as a number or a date; day 1 if absent");
    public static final Key TO = Key.of("to", DayShape.DAY, "The last day, inclusive");
    public static final Key ON = Key.of("on", DayShape.DAY, "One day, in place of `from` and `to`");

    /** Days from {@code first} to {@code last}, inclusive. */
    public record Window(int first, int last) {}

    /** The window of a canonical object with the keys above, or null with the cause in {@code faults}. */
    public @Nullable Window window(JsonNode object, String path, Faults faults) {
        int faultsBefore = faults.count();
        if (object.has("on") && (object.has("from") || object.has("to"))) {
            faults.add(path, ErrorCode.CONFLICT, "give either \"on\", or \"from\" and \"to\"");
            return null;
        }
        int first = day(object, object.has("on") ? "on" : "from", 1, path, faults);
        int last = object.has("on") ? first : day(object, "to", NEVER, path, faults);
        if (faults.count() > faultsBefore) {
            return null;
        }
        if (last < first && object.has("from")) {
            faults.add(path + "/to", ErrorCode.CONFLICT, "ends on day " + last + ", before it starts on day " + first);
            return null;
        }
        return new Window(Math.min(first, last), last);
    }

    /** The number of the day under {@code key}. */
    public int day(JsonNode object, String key, int ifAbsent, String path, Faults faults) {
        JsonNode day = object.path(key);
        if (!day.isTextual()) {
            return day.asInt(ifAbsent);
        }
        if (startDate == null) {
            faults.add(
                    path + "/" + key,
                    ErrorCode.MISSING,
                    "a date needs a valid \"startDate\" in the request, to say which date is day 1");
            return ifAbsent;
        }
        return (int) ChronoUnit.DAYS.between(startDate, LocalDate.parse(day.asText())) + 1;
    }

    /** Puts a day under {@code dayKey}, and its date under {@code dateKey} if days have dates. NaN is null. */
    public void putDay(ObjectNode object, String dayKey, String dateKey, double day) {
        object.set(dayKey, Json.number(day));
        if (startDate != null) {
            object.put(dateKey, dateOf(day));
        }
    }

    /** The ISO date of a day; null if days have no dates, or for NaN. */
    public @Nullable String dateOf(double day) {
        return startDate == null || !Double.isFinite(day)
                ? null
                : startDate.plusDays(Math.round(day) - 1).toString();
    }

    /** The day with the same date in another year. Days must have dates. */
    int yearsAfter(int day, int years) {
        LocalDate start = requireNonNull(startDate);
        return (int) ChronoUnit.DAYS.between(start, start.plusDays(day - 1L).plusYears(years)) + 1;
    }

    /** A day as a message names it. */
    public String describe(int day) {
        return "day " + day + (startDate == null ? "" : " (" + dateOf(day) + ")");
    }
}
