package io.epistream.cli.observed;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.observed.TimeColumns.Kind;
import io.epistream.cli.table.Rows;
import io.epistream.cli.table.Source;
import io.epistream.cli.table.TableFile;
import io.epistream.worker.settings.UsageError;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Reads one series of counts from a table. What it assumes is noted, and what could be read two ways is refused, each
 * with the flag that settles it.
 */
public final class CaseFile {
    private final Choices choices;
    private final Consumer<String> notes;
    private final Rows table;
    private final Layout layout;

    private CaseFile(Source source, Choices choices, Consumer<String> notes) {
        this.choices = choices;
        this.notes = notes;
        table = TableFile.open(source, choices.table(), TimeColumns::isTime, notes);
        layout = Layout.find(table, choices.dateColumn());
    }

    public static Series read(String name, Source source, Choices choices, Consumer<String> notes) {
        try {
            return new CaseFile(source, choices, note -> notes.accept(name + ": " + note)).read();
        } catch (UsageError e) {
            throw new UsageError(name + ": " + e.getMessage());
        }
    }

    private Series read() {
        TimeColumns times = layout.times();
        boolean isDated = times.kind() == Kind.DATE || isNumbered();
        checkFlags(isDated);
        Survey survey = new Survey(layout, new Filter(layout, choices.where()));
        String timeNames = times.columns().stream().map(layout.header()::name).collect(Collectors.joining(" "));
        Function<String, Count> daysOf = times.settle(survey.times(), timeNames, choices, notes);
        List<Count> given;
        String origin;
        boolean isLineList = isLineList(survey);
        if (isLineList) {
            given = LineList.count(survey, daysOf, choices, notes);
            origin = "the rows of each date in " + layout.describeTimes();
        } else {
            CountColumn column = CountColumn.find(layout, survey, choices.column());
            survey.accountForUndatedCounts(notes);
            given = column.read(daysOf, this::dayName, table.isCommaSeparated(), choices, notes);
            origin = layout.countColumn() == null
                    ? "column " + layout.header().describe(column.column())
                    : "a column for each date";
        }
        List<Count> counts =
                new Periods(choices, datesStartPeriods(), isLineList, this::dayName, notes).of(given, isDated);
        summarise(counts, origin);
        return Series.of(counts, isNumbered() ? dayNumber(counts.get(0).first()) : null);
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

    private void summarise(List<Count> counts, String origin) {
        long first = counts.get(0).first();
        long last = counts.get(counts.size() - 1).last();
        long missing = last - first + 1 - counts.stream().mapToLong(Count::days).sum();
        if (isNumbered()) {
            notes.accept("read " + layout.describeTimes()
                    + " as days of the run, where day 1 is the first; --date-column chooses another");
        }
        notes.accept("%d %scounts from %s, %s to %s%s"
                .formatted(
                        counts.size(),
                        counts.stream().allMatch(count -> count.days() == Count.WEEK) ? "weekly " : "",
                        origin,
                        dayName(first),
                        dayName(last),
                        missing == 0 ? "" : "; days missing: " + missing));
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
