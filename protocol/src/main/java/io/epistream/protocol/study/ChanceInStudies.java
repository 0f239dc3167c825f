package io.epistream.protocol.study;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.scenario.Target;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each study makes of runs with chance. */
public final class ChanceInStudies {
    private static final String SEED_PATH = "/options/seed";

    private ChanceInStudies() {}

    /** To be called once the study is bound, so that its paths and variants are known. */
    public static void check(StudyType type, StudyContext context) {
        if (type.equals(ForecastKeys.TYPE) && context.hasChance()) {
            context.faults()
                    .add(
                            Chance.PATH,
                            ErrorCode.CONFLICT,
                            "a forecast can't use chance, and doesn't need it: its drift and its noise stand for it. Leave chance out");
        }
        boolean searches =
                List.of(Threshold.TYPE, VaccinationPlan.TYPE, Fit.TYPE).contains(type);
        if (searches && context.hasChance()) {
            context.faults()
                    .add(
                            Chance.PATH,
                            ErrorCode.CONFLICT,
                            "the %s study can't use chance, as its answer would hold for one history only; leave chance out, and then try the answer in an ensemble with chance"
                                    .formatted(type.name()));
        }
    }

    public static Stream<Warning> warnings(Study study, StudyContext context) {
        if (!context.hasChance()) {
            return Stream.empty();
        }
        if (study instanceof Compare || study instanceof Sweep) {
            return Stream.of(
                    WarningCode.ONE_HISTORY.saying(
                            "with chance each run is one history, so the differences between runs are partly luck; an ensemble with variants averages over many"));
        }
        return study instanceof Sensitivity
                ? Stream.of(WarningCode.CHANCE_IN_INDICES.saying(
                        "the total index of %s is the share of the variance that is chance; any other input's total index can hold up to that much of it, so rank them by their first-order indices"
                                .formatted(SEED_PATH)))
                : Stream.empty();
    }

    /** Where a study that gives each draw a seed puts it; null without chance. The study can't also set it itself. */
    static @Nullable Target seed(StudyContext context) {
        if (!context.hasChance()) {
            return null;
        }
        if (context.sets(Chance.SEED)) {
            context.faults()
                    .add(
                            "/study",
                            ErrorCode.CONFLICT,
                            "each draw gets a seed of its own from the study's \"seed\", so no path or variant can set "
                                    + SEED_PATH);
        }
        return context.draft().resolve(SEED_PATH, "/study", context.faults());
    }

    /** The seed as one more uncertain input. */
    static Uncertain asInput(Target seed) {
        return new Uncertain(
                seed, Distribution.UNIFORM, Json.object().put("min", 0).put("max", 1e15), "/study");
    }
}
