package io.epistream.protocol.study;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import java.util.List;
import java.util.stream.Stream;

/** What a forecast estimates is a factor on the request's value, so a variant's own value would not mean what it says. */
final class ForecastVariants {
    private static final String START = "initialInfected";
    private static final List<String> TRANSMISSION = List.of("reproductionNumber", "infectivity", "infectiousCapacity");

    private ForecastVariants() {}

    static void check(List<Variant> variants, Faults faults) {
        variants.stream()
                .filter(variant -> variant.patch().path("parameters").has(START))
                .forEach(
                        variant -> faults.add(
                                Json.pointer("/study/variants", variant.name()) + "/parameters/" + START,
                                ErrorCode.CONFLICT,
                                "a forecast estimates the cases at the start from the counts, so a variant can't give its own"));
    }

    static Stream<Warning> warnings(List<Variant> variants) {
        return variants.stream()
                .flatMap(variant -> TRANSMISSION.stream()
                        .filter(name -> sets(variant, name))
                        .map(name -> WarningCode.SCALED_BY_DRIFT.saying(
                                "the variant %s gives %s a value, which the estimated drift then multiplies as it does the request's, so the result's reproduction number will be another; to cut transmission by a share, \"multiply\" it in \"addInterventions\""
                                        .formatted(Text.quote(variant.name()), name))));
    }

    private static boolean sets(Variant variant, String parameter) {
        return variant.patch().path("parameters").has(parameter)
                || Stream.concat(
                                variant.added().valueStream(),
                                variant.patch().path("interventions").valueStream())
                        .anyMatch(entry -> entry.path("set").has(parameter));
    }
}
