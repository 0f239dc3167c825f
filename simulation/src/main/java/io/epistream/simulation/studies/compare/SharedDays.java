package io.epistream.simulation.studies.compare;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.schedule.Timeline;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/**
 * The days that both the baseline and a variant were given. Infections that only one of them was run long enough to see
 * were not averted.
 *
 * @param later how many days after the baseline the variant starts
 */
record SharedDays(Timeline baseline, Timeline variant, int later) {

    static SharedDays of(Timeline baseline, Timeline variant) {
        LocalDate start = baseline.startDate();
        return new SharedDays(
                baseline,
                variant,
                start == null || variant.startDate() == null
                        ? 0
                        : (int) ChronoUnit.DAYS.between(start, variant.startDate()));
    }

    boolean areAll() {
        return later == 0 && baseline.lastDay() == variant.lastDay();
    }

    boolean isEmpty() {
        return first() > last();
    }

    Stretch inBaseline() {
        return new Stretch(first(), last());
    }

    Stretch inVariant() {
        return new Stretch(first() - later, last() - later);
    }

    Warning warning(String name) {
        return WarningCode.DIFFERENT_DATES.saying(
                "the variant %s has other days than the baseline, so %s; give both the same \"days\" and \"startDate\""
                        .formatted(
                                Text.quote(name),
                                isEmpty()
                                        ? "with none in common it has no figures for what it averts"
                                        : "what it averts is counted from %s to %s alone, and is not the difference of their totals"
                                                .formatted(baseline.describe(first()), baseline.describe(last()))));
    }

    private int first() {
        return 1 + Math.max(0, later);
    }

    private int last() {
        return Math.min(baseline.lastDay(), variant.lastDay() + later);
    }
}
