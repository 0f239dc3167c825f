package io.epistream.cli.observed;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.table.Entry;
import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a column of dates, all in one order. */
final class Dates {
    /** Two-digit years can pass for days, but no file of counts has its rows a year apart. */
    private static final int YEARLY = 300;

    private Dates() {}

    static boolean looksLikeOne(String cell) {
        return cell.length() >= 6 && Stream.of(DateOrder.values()).anyMatch(order -> order.read(cell) != null);
    }

    /** The order that the whole column allows. */
    static DateOrder settle(Collection<Entry> dates, @Nullable DateOrder chosen) {
        Map<String, Entry> distinct = new LinkedHashMap<>();
        dates.forEach(date -> distinct.putIfAbsent(date.text(), date));
        List<DateOrder> orders = new ArrayList<>(chosen == null ? List.of(DateOrder.values()) : List.of(chosen));
        distinct.forEach((text, entry) -> {
            DateOrder likeliest = orders.get(0);
            orders.removeIf(order -> order.read(text) == null);
            if (orders.isEmpty()) {
                throw entry.fault("%s is not a date in the order %s, which %s"
                        .formatted(
                                Text.quote(text),
                                name(likeliest),
                                chosen == null ? "the lines above it have" : "--date-order gives"));
            }
        });
        if (orders.stream().anyMatch(order -> !isYearly(distinct.keySet(), order))) {
            orders.removeIf(order -> isYearly(distinct.keySet(), order));
        }
        DateOrder first = orders.get(0);
        for (DateOrder other : orders.subList(1, orders.size())) {
            distinct.forEach((text, entry) -> {
                if (!Objects.equals(first.read(text), other.read(text))) {
                    throw entry.fault(
                            "%s could be %s or %s, and no other date settles it; give --date-order %s or --date-order %s"
                                    .formatted(
                                            Text.quote(text),
                                            first.read(text),
                                            other.read(text),
                                            name(first),
                                            name(other)));
                }
            });
        }
        return first;
    }

    private static boolean isYearly(Set<String> texts, DateOrder order) {
        long[] days = texts.stream()
                .mapToLong(text -> requireNonNull(order.read(text)).toEpochDay())
                .sorted()
                .toArray();
        return days.length > 2
                && (days[days.length - 1] - days[0]) / (days.length - 1) > YEARLY / 4
                && IntStream.range(1, days.length)
                                .filter(i -> days[i] - days[i - 1] > YEARLY)
                                .count()
                        > days.length / 4;
    }

    private static String name(DateOrder order) {
        return order.name().toLowerCase(Locale.ROOT);
    }
}
