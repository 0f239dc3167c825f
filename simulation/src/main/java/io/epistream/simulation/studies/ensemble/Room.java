package io.epistream.simulation.studies.ensemble;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.study.Ensemble;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.studies.bands.Columns;
import java.util.Optional;

/** What fits in an ensemble's summary, which has to stay one record. */
record Room(Request request, Ensemble study, Readings readings) {
    private static final int MOST_OUTCOME_QUANTILES = 200_000;
    private static final int MOST_NUMBERS_OF_PARTS = 15_000;

    /** How much is said of each group and region. */
    enum Detail {
        QUANTILES,
        MEANS,
        NOTHING
    }

    /** Throws a {@link Halt} if even the whole population's outcomes don't. */
    void check() {
        if (curves() * readings.measures.size() > MOST_OUTCOME_QUANTILES) {
            throw new Halt(
                    ErrorCode.LIMIT,
                    "/study/quantiles",
                    "variants × quantiles × outcomes is past the limit of %s for one summary; ask for fewer quantiles"
                            .formatted(Text.count(MOST_OUTCOME_QUANTILES)));
        }
    }

    double curves() {
        return (double) study.variants().size() * study.quantiles().size();
    }

    /** Whether there are weekly sums, and room for those of so many parts. */
    boolean hasWeeksOf(int parts) {
        long flows = request.output().fields().stream()
                .filter(field -> field.kind() == Field.Kind.FLOW)
                .count();
        int weeks = request.scenario().timeline().lastDay() / Columns.WEEK;
        return weeks > 0 && curves() * parts * (double) flows * weeks <= Ensemble.MOST_WEEKLY_NUMBERS;
    }

    Detail detail() {
        double variants = study.variants().size();
        double means = readings.parts.size()
                * (variants * readings.partMeasures.size() + (variants - 1) * Saving.values().length);
        if (means * (1 + study.quantiles().size()) <= MOST_NUMBERS_OF_PARTS) {
            return Detail.QUANTILES;
        }
        return means <= MOST_NUMBERS_OF_PARTS ? Detail.MEANS : Detail.NOTHING;
    }

    Optional<Warning> warning() {
        return detail() == Detail.QUANTILES
                ? Optional.empty()
                : Optional.of(WarningCode.LEFT_OUT.saying(
                        "the summary has room for %s figures by group or region, so it leaves out %s; ask for fewer quantiles or variants, list less in output.by, or read the runs' own records"
                                .formatted(
                                        Text.count(MOST_NUMBERS_OF_PARTS),
                                        detail() == Detail.MEANS ? "their quantiles" : "all of them")));
    }
}
