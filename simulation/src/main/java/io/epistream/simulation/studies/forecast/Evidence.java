package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Fit;
import io.epistream.protocol.study.Forecast;
import io.epistream.simulation.studies.counts.HiddenSums;
import io.epistream.simulation.studies.counts.Loss;
import io.epistream.simulation.studies.counts.Series;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.FastMath;

/** The counts that a forecast learns from, those of all its series in one row. */
final class Evidence {
    /** In standard deviations. */
    private static final double FAR = 2;

    private static final int RECENT = 3;

    /** A count that is said to be less complete than this may well look odd. */
    private static final double MOSTLY = 0.7;

    /** Of the share that is missing. */
    private static final double DOUBT_ABOVE = 0.25;

    private final List<Series> series;
    private final List<Field> fields;
    private final List<Datum> data = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();

    /**
     * One count.
     *
     * @param series the place of its series, and so for {@code field}
     * @param completeness the share of its final value that it holds
     * @param isRecent too few counts follow it to tell a slip from a real change
     */
    record Datum(int series, int field, Count count, double completeness, boolean isRecent) {
        /** Late reports can make a count far too low, but hardly too high: it can't hold more than all of its final value. */
        Loss loss(Spreads spreads, double expected) {
            double doubt = (1 - completeness) * (count.value() > expected ? DOUBT_ABOVE : 1);
            return new Loss(Fit.Loss.NEGATIVE_BINOMIAL, size(spreads.noise(field), doubt));
        }

        /** The miss, in standard deviations. */
        double residual(Spreads spreads, double expected) {
            return loss(spreads, expected).residual(count.value(), expected);
        }

        /** The share of its weight that it keeps after such a miss, so that a spell of bad reporting can't widen every range. */
        double trust(double residual) {
            return isRecent ? 1 : Math.min(1, FAR * FAR / (residual * residual));
        }

        /** What such a miss adds to the deviance: its square, and past {@link #FAR} only as its logarithm grows. */
        double cost(double residual) {
            double trust = trust(residual);
            return trust * residual * residual - FAR * FAR * FastMath.log(trust);
        }
    }

    Evidence(Forecast study, Timeline timeline) {
        fields = study.extraFields();
        series = study.observed().stream()
                .map(observed -> Series.of(List.of(observed), 0).get(0))
                .toList();
        for (int place = 0; place < series.size(); place++) {
            String which = series.size() == 1 ? "" : "in /study/observed/" + place + ": ";
            Stream.concat(series.get(place).warnings().stream(), HiddenSums.check(series.get(place)).stream())
                    .forEach(warning -> warnings.add(new Warning(warning.code(), which + warning.message())));
            add(place, which, study, timeline);
        }
    }

    private void add(int place, String which, Forecast study, Timeline timeline) {
        Series one = series.get(place);
        List<Count> counts = one.counts();
        BitSet wild = Outliers.among(counts, one.addsUp());
        for (int i = wild.nextClearBit(0); i < counts.size(); i = wild.nextClearBit(i + 1)) {
            data.add(new Datum(
                    place,
                    fields.indexOf(one.field()),
                    counts.get(i),
                    study.completeness(one.observed(), counts.get(i)),
                    i >= counts.size() - RECENT));
        }
        if (!wild.isEmpty()) {
            Count latest = counts.get(wild.length() - 1);
            warnings.add(WarningCode.OUTLIER.saying(
                    "%sthe count of %s for %s is far from those around it, and was left out%s. If it is right, the forecast misses that change"
                            .formatted(
                                    which,
                                    Json.number(latest.value()),
                                    timeline.describe(latest.lastDay()),
                                    wild.cardinality() == 1
                                            ? ""
                                            : ", with " + (wild.cardinality() - 1) + " before it")));
        }
        Count last = counts.get(counts.size() - 1);
        if (!wild.get(counts.size() - 1)
                && study.completeness(one.observed(), last) > MOSTLY
                && Outliers.endsOddly(counts, one.addsUp())) {
            warnings.add(WarningCode.OUTLIER.saying(
                    "%sthe last count, %s for %s, is far from those before it, and the forecast rests on it. If it is incomplete, leave it out or give \"completeness\""
                            .formatted(which, Json.number(last.value()), timeline.describe(last.lastDay()))));
        }
        if (2
                        * counts.stream()
                                .filter(count -> count.value() % 1 != 0 && count.value() < 100)
                                .count()
                > counts.size()) {
            warnings.add(
                    WarningCode.POOR_FIT.saying(
                            which
                                    + "most values have fractions, and a forecast's ranges hold only for counts of people; give counts in place of rates or averages"));
        }
    }

    /** The negative binomial's k. {@code doubt} is that of a count which is still to be revised, as a share of it. */
    static double size(double noise, double doubt) {
        return 1 / (noise * noise + doubt * doubt);
    }

    List<Series> series() {
        return series;
    }

    /** Those that were counted, each once. */
    List<Field> fields() {
        return fields;
    }

    List<Datum> data() {
        return data;
    }

    List<Warning> warnings() {
        return warnings;
    }

    /** Whether a field has enough single days of a flow to show a weekly rhythm. */
    boolean showsWeekdays(int field) {
        return data.stream()
                        .filter(datum -> datum.field() == field
                                && datum.count().days() == 1
                                && series.get(datum.series()).addsUp())
                        .map(datum -> datum.count().lastDay())
                        .distinct()
                        .count()
                > Forecast.WEEK;
    }

    /** Twice the log-likelihood that is lost by expecting these counts; NaN if any is. */
    double deviance(double[] expected, Spreads spreads) {
        double sum = 0;
        for (int i = 0; i < data.size(); i++) {
            Datum datum = data.get(i);
            sum += datum.cost(datum.residual(spreads, expected[i]));
        }
        return sum;
    }

    /** The share of its weight that a count keeps, if these are expected. */
    double trust(int place, double[] expected, Spreads spreads) {
        Datum datum = data.get(place);
        return datum.trust(datum.residual(spreads, expected[place]));
    }

    /** Whether some series' trusted counts come to twice what is expected or more, and by no luck: the model has too few people to give. */
    boolean outnumber(double[] expected, Spreads spreads) {
        double[] counted = new double[series.size()];
        double[] given = new double[series.size()];
        for (int i = 0; i < data.size(); i++) {
            double trust = trust(i, expected, spreads);
            counted[data.get(i).series()] += trust * data.get(i).count().value();
            given[data.get(i).series()] += trust * expected[i];
        }
        Loss poisson = new Loss(Fit.Loss.POISSON, 0);
        return IntStream.range(0, counted.length)
                .anyMatch(i -> counted[i] > 2 * given[i] && poisson.residual(counted[i], given[i]) > 4);
    }
}
