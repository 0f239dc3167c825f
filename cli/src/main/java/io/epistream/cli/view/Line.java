package io.epistream.cli.view;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Day;
import io.epistream.protocol.Results;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One curve of a result, gathered from its daily records. */
public final class Line {
    private final Day first;
    private final Map<String, double[]> columns = new LinkedHashMap<>();
    private int days;

    private Line(Day first) {
        this.first = first;
        first.values().keySet().forEach(field -> columns.put(field, new double[64]));
    }

    /** The first {@code most} curves. */
    public static List<Line> of(Results results, int most) {
        List<Line> lines = new ArrayList<>();
        for (Iterator<Day> all = results.days().iterator(); all.hasNext(); ) {
            Day day = all.next();
            if (day.day() == 1) {
                if (lines.size() == most) {
                    break;
                }
                lines.add(new Line(day));
            }
            lines.get(lines.size() - 1).add(day);
        }
        return lines;
    }

    private void add(Day day) {
        columns.replaceAll((field, values) -> {
            double[] roomy = days < values.length ? values : Arrays.copyOf(values, 2 * days);
            roomy[days] = day.get(field);
            return roomy;
        });
        days++;
    }

    /** The sum of parts of one run, under the group and the region that they all share. */
    static Line sum(List<Line> parts, List<String> fields, boolean keepsGroup, boolean keepsRegion) {
        Line one = parts.get(0);
        Day day = one.first;
        Line sum = new Line(new Day(
                day.day(),
                day.date(),
                day.run(),
                day.variant(),
                null,
                Map.of(),
                keepsGroup ? day.group() : null,
                keepsRegion ? day.region() : null));
        sum.days = one.days;
        for (String field : fields) {
            double[] total = new double[one.days];
            for (Line part : parts) {
                double[] values = requireNonNull(part.columns.get(field));
                Arrays.setAll(total, i -> total[i] + values[i]);
            }
            sum.columns.put(field, total);
        }
        return sum;
    }

    public @Nullable String group() {
        return first.group();
    }

    public @Nullable String region() {
        return first.region();
    }

    /** The region, the group or both; empty for the whole population. */
    public String part() {
        return String.join(", ", places());
    }

    public List<String> places() {
        return Stream.of(region(), group()).filter(Objects::nonNull).toList();
    }

    /** The variant or the run; empty if it is neither. */
    public String name() {
        return first.variant() != null ? first.variant() : first.run() != null ? "run " + first.run() : "";
    }

    public @Nullable Double quantile() {
        return first.quantile();
    }

    public @Nullable LocalDate startDate() {
        return first.date();
    }

    public List<String> fields() {
        return List.copyOf(columns.keySet());
    }

    /** The field that best shows the course of the outbreak. */
    public String mainField() {
        return Stream.of("infected", "newCases", "newInfections")
                .filter(columns::containsKey)
                .findFirst()
                .orElse(fields().get(0));
    }

    public double[] values(String field) {
        return Arrays.copyOf(requireNonNull(columns.get(field)), days);
    }
}
