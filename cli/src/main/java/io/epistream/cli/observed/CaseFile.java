package io.epistream.cli.observed;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.observed.TimeColumns.Kind;
import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Rows;
import io.epistream.cli.table.Source;
import io.epistream.cli.table.TableFile;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.worker.settings.UsageError;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a series of counts from a table, or one for each location. What it assumes is noted, and what could be read two ways is refused, each
 * with the flag that settles it.
 */
public final class CaseFile {
    private final Choices choices;
    private final Consumer<String> notes;
    private final Rows table;
    private final Layout layout;
    private final Filter filter;
    private final Survey survey;
    private final Function<String, Count> daysOf;
    /** Null for a line list. */
    private final @Nullable CountColumn column;

    /** Settles what holds for the whole file. */
    private CaseFile(Source source, Choices choices, @Nullable String locationColumn, Consumer<String> notes) {
        this.choices = choices;
        this.notes = notes;
        table = TableFile.open(source, choices.table(), TimeColumns::isTime, notes);
        layout = Layout.find(table, choices.dateColumn());
        checkFlags(isDated());
        filter = new Filter(layout, choices.where(), locationColumn == null ? null : layout.column(locationColumn));
        survey = new Survey(layout, filter);
        TimeColumns times = layout.times();
        String timeNames = times.columns().stream().map(layout.header()::name).collect(Collectors.joining(" "));
        daysOf = times.settle(survey.times(), timeNames, choices, notes);
        column = isLineList(survey) ? null : CountColumn.find(layout, survey, choices.column());
        if (column != null) {
            survey.accountForUndatedCounts(notes);
        }
        if (isNumbered()) {
            notes.accept("read " + layout.describeTimes()
                    + " as days of the run, where day 1 is the first; --date-column chooses another");
        }
    }

    public static Series read(String name, Source source, Choices choices, Consumer<String> notes) {
        return named(name, notes, said -> {
            CaseFile file = new CaseFile(source, choices, null, said);
            return file.series(file.layout, file.survey, file::settleMark, said);
        });
    }

    /** A series for each value of a column, in the order of their names. */
    public static Map<String, Series> readEach(
            String name,
            Source source,
            Choices choices,
            String locationColumn,
            List<String> except,
            Consumer<String> notes) {
        return named(
                name,
                notes,
                said -> new CaseFile(source, choices, locationColumn, said).eachSeries(locationColumn, except));
    }

    private static <T> T named(String name, Consumer<String> notes, Function<Consumer<String>, T> reading) {
        try {
            return reading.apply(note -> notes.accept(name + ": " + note));
        } catch (UsageError e) {
            throw new UsageError(name + ": " + e.getMessage());
        }
    }

    private Map<String, Series> eachSeries(String locationColumn, List<String> except) {
        Locations locations = new Locations(survey.keptRows(), layout.column(locationColumn), except, notes);
        if (column == null && survey.undatedRows() > 0) {
            notes.accept(LineList.undated(survey));
        }
        // A small place's counts may not show what a separator means.
        DecimalMark mark = column == null ? DecimalMark.POINT : settleMark(locations.differentCells(column.column()));
        return locations.readEach((rows, said) -> {
            Layout own = layout.withBody(rows);
            return series(own, new Survey(own, filter), cells -> mark, said);
        });
    }

    private DecimalMark settleMark(List<Entry> cells) {
        return Numbers.settle(cells, table.isCommaSeparated(), choices.decimalMark(), notes);
    }

    /** Of all the rows, or of one location's. */
    private Series series(
            Layout rows, Survey ofRows, Function<List<Entry>, DecimalMark> markOf, Consumer<String> said) {
        List<Count> given = column == null
                ? LineList.count(ofRows, daysOf, choices, said)
                : new CountColumn(rows, ofRows, column.column()).read(daysOf, this::dayName, markOf, choices, said);
        List<Count> counts = new ArrayList<>(
                new Periods(choices, datesStartPeriods(), column == null, this::dayName, said).of(given, isDated()));
        List<Count> after = periodsAfter(counts.get(counts.size() - 1));
        if (column == null) {
            after.forEach(period -> counts.add(period.withValue(0)));
        }
        said.accept(summary(counts));
        if (column != null && choices.keepsLastGaps() && !after.isEmpty()) {
            said.accept(
                    "there is no count after %s, but the dates run to %s. The horizon is counted from there; --to chooses an earlier date"
                            .formatted(
                                    dayName(after.get(0).first() - 1),
                                    dayName(after.get(after.size() - 1).last())));
            counts.addAll(after);
        }
        return Series.of(counts, isNumbered() ? dayNumber(counts.get(0).first()) : null);
    }

    /** Periods as long as the last count's, up to the file's last date. They have no value. */
    private List<Count> periodsAfter(Count last) {
        int days = last.days();
        long listed = survey.keptRowsByTime().keySet().stream()
                        .mapToLong(time -> daysOf.apply(time).last())
                        .max()
                        .orElseThrow()
                + (isDated() && datesStartPeriods() ? days - 1 : 0);
        long end = Math.min(
                listed,
                choices.to() == null
                        ? last.last() + Periods.MOST_DAYS
                        : choices.to().toEpochDay());
        return LongStream.iterate(last.last() + days, day -> day <= end, day -> day + days)
                .mapToObj(day -> new Count(day - days + 1, day, Double.NaN))
                .toList();
    }

    private void checkFlags(boolean isDated) {
        if (!isDated
                && (choices.dateMarks() != null
                        || (choices.period() != null && choices.period() != Choices.Period.WEEK))) {
            throw new UsageError("the file itself gives each count's period, in " + layout.describeTimes()
                    + "; leave out --period and --date-marks");
        }
        if (isNumbered() && choices.startDate() == null && (choices.from() != null || choices.to() != null)) {
            throw new UsageError("the file numbers its days, so --from and --to need a startDate in the request");
        }
    }

    private boolean isLineList(Survey survey) {
        boolean mayBeOne = choices.column() == null
                && layout.countColumn() == null
                && !choices.isSummed()
                && !choices.isCumulative();
        if (!choices.isLineList() && !(mayBeOne && LineList.isEvident(layout.header(), survey))) {
            return false;
        }
        if (!mayBeOne) {
            throw new UsageError(
                    "--line-list counts rows, so it can't go with --column, --sum, --cumulative or a column for each date");
        }
        if (!choices.isFlow()) {
            throw new UsageError(
                    "a row for each case gives new cases, but study.observed.field is no daily flow; fit a field such as newCases");
        }
        notes.accept((choices.isLineList()
                        ? ""
                        : "read as a line list, with one case on each row; --column names a column of counts instead. ")
                + (choices.isLineList() ? "if" : "If")
                + " the last days' cases are not all in yet, leave them out with --to");
        return true;
    }

    private boolean datesStartPeriods() {
        return choices.dateMarks() == null
                ? layout.times().columns().stream().anyMatch(layout.header()::saysStart)
                : choices.dateMarks() == Choices.DateMarks.START;
    }

    private String summary(List<Count> counts) {
        long first = counts.get(0).first();
        long last = counts.get(counts.size() - 1).last();
        long missing = last - first + 1 - counts.stream().mapToLong(Count::days).sum();
        String origin = column == null
                ? "the rows of each date in " + layout.describeTimes()
                : layout.countColumn() == null
                        ? "column " + layout.header().describe(column.column())
                        : "a column for each date";
        return "%d %scounts from %s, %s to %s%s"
                .formatted(
                        counts.size(),
                        counts.stream().allMatch(count -> count.days() == Count.WEEK) ? "weekly " : "",
                        origin,
                        dayName(first),
                        dayName(last),
                        missing == 0 ? "" : "; days missing: " + missing);
    }

    private boolean isDated() {
        return layout.times().kind() == Kind.DATE || isNumbered();
    }

    private boolean isNumbered() {
        return layout.times().kind() == Kind.DAY_NUMBER;
    }

    private int dayNumber(long day) {
        return Math.toIntExact(
                day - requireNonNullElse(choices.startDate(), LocalDate.EPOCH).toEpochDay() + 1);
    }

    private String dayName(long day) {
        return isNumbered()
                ? "day " + dayNumber(day)
                : LocalDate.ofEpochDay(day).toString();
    }
}
