package io.epistream.cli.observed;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.table.Entry;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two ways to number weeks. In both, week 1 is the first with four days in the year. */
public enum Weeks {
    ISO(DayOfWeek.MONDAY, "Monday to Sunday"),
    MMWR(DayOfWeek.SUNDAY, "Sunday to Saturday");

    private static final Pattern LABEL =
            Pattern.compile("(?i)((?:19|20)\\d\\d)[-_/ 年]{0,3}(w|wk|week|ew|kw|第)?[- ]?(\\d\\d?)週?");
    private static final Pattern YEAR_LAST =
            Pattern.compile("(?i)(w|wk|week|ew|kw)?[- ]?(\\d\\d?)[-/, ]{1,2}((?:19|20)\\d\\d)");

    private final DayOfWeek firstDay;
    private final String days;

    Weeks(DayOfWeek firstDay, String days) {
        this.firstDay = firstDay;
        this.days = days;
    }

    /** A week as written. Unless it {@code saysWeek}, as 2021-W03 does, it could as well be a month. */
    record Label(int year, int week, boolean saysWeek) {
        static @Nullable Label of(String text) {
            Matcher parts = LABEL.matcher(text);
            if (parts.matches()) {
                return new Label(
                        Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(3)), parts.group(2) != null);
            }
            return parts.usePattern(YEAR_LAST).matches()
                    ? new Label(
                            Integer.parseInt(parts.group(3)), Integer.parseInt(parts.group(2)), parts.group(1) != null)
                    : null;
        }
    }

    /** Null if the year has no such week. */
    @Nullable
    LocalDate start(Label label) {
        WeekFields fields = WeekFields.of(firstDay, 4);
        LocalDate start =
                LocalDate.of(label.year(), 1, 4).with(fields.dayOfWeek(), 1).plusWeeks(label.week() - 1L);
        return start.get(fields.weekBasedYear()) == label.year() ? start : null;
    }

    /** The user's choice, or the header's, or the only one that has every week 53 in the file, or else ISO. */
    static Weeks settle(Collection<Entry> labels, String header, @Nullable Weeks chosen, Consumer<String> notes) {
        String name = Names.fold(header);
        List<Weeks> likely = chosen != null
                ? List.of(chosen)
                : name.contains("iso")
                        ? List.of(ISO)
                        : name.contains("mmwr")
                                ? List.of(MMWR)
                                : name.matches(".*(epi|cdc).*") ? List.of(MMWR, ISO) : List.of(ISO, MMWR);
        Weeks weeks = likely.stream()
                .filter(one -> labels.stream().allMatch(one::has))
                .findFirst()
                .orElse(likely.get(0));
        for (Entry label : labels) {
            if (!weeks.has(label)) {
                throw label.fault("%s is no %s week; check it, or --weeks".formatted(Text.quote(label.text()), weeks));
            }
        }
        if (chosen == null) {
            notes.accept("read the weeks as %s weeks, %s; --weeks %s changes that"
                    .formatted(weeks, weeks.days, weeks == ISO ? "mmwr" : "iso"));
        }
        return weeks;
    }

    private boolean has(Entry label) {
        return start(requireNonNull(Label.of(label.text()))) != null;
    }
}
