package io.epistream.protocol.model;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.schedule.Timeline;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** What a model's rules need to check parameters against each other, day by day. */
public final class ParameterCheck {
    private final Parameters values;
    private final JsonNode given;
    private final Set<String> varied;
    private final int lastDay;
    private final Faults faults;

    /** The region and group that the values are for, if there is a structure. */
    private final List<String> stratum;

    /** {@code varied} names the parameters that a study will set, so that their values here don't count. */
    public ParameterCheck(
            Parameters values, JsonNode given, Set<String> varied, int lastDay, Faults faults, List<String> stratum) {
        this.stratum = stratum;
        this.values = values;
        this.given = given;
        this.varied = varied;
        this.lastDay = lastDay;
        this.faults = faults;
    }

    double on(int day, Parameter parameter) {
        return values.on(day, parameter);
    }

    double reachedBeforeStart(Parameter total) {
        return values.get(total).reachedBeforeStart();
    }

    String text(int day, Parameter parameter) {
        return Text.number(on(day, parameter));
    }

    /** Whether the request gives the parameter, validly or not, or its study will. */
    boolean isGiven(Parameter parameter) {
        return given.hasNonNull(parameter.name()) || !isSettled(parameter);
    }

    /** Reports the first day, if any, on which {@code isBroken} holds. The fault goes to the first parameter given. */
    void onEachDay(List<Parameter> involved, IntPredicate isBroken, ErrorCode code, IntFunction<String> message) {
        for (Parameter parameter : involved) {
            if (!isSettled(parameter)) {
                return;
            }
        }
        for (int day = 1; day <= lastDay; day = nextChangeAfter(day, involved)) {
            if (isBroken.test(day)) {
                Parameter blamed =
                        involved.stream().filter(this::isGiven).findFirst().orElse(involved.get(0));
                fault(blamed, code, message.apply(day));
                return;
            }
        }
    }

    /** The fault goes to the last of the parameters that the request gives, or else to {@code path}. */
    void faultIfSettled(List<Parameter> involved, String path, ErrorCode code, String message) {
        if (involved.stream().allMatch(this::isSettled)) {
            faults.add(
                    involved.stream()
                            .filter(this::isGiven)
                            .map(Parameter::path)
                            .reduce(path, (earlier, later) -> later),
                    code,
                    placed(message));
        }
    }

    void neverFalls(Parameter total) {
        onEachDay(
                List.of(total),
                day -> day > 1 && on(day, total) < on(day - 1, total),
                ErrorCode.CONFLICT,
                day -> "is a running total and can't fall, but goes from %s to %s on day %d"
                        .formatted(text(day - 1, total), text(day, total), day));
    }

    void fault(Parameter parameter, ErrorCode code, String message) {
        faults.add(parameter.path(), code, placed(message));
    }

    private String placed(String message) {
        return stratum.isEmpty()
                ? message
                : stratum.stream().map(Text::quote).collect(Collectors.joining(", ", message + " (in ", ")"));
    }

    private boolean isSettled(Parameter parameter) {
        return !varied.contains(parameter.name()) && (faults.isEmpty() || !faults.touch(parameter.path()));
    }

    private int nextChangeAfter(int day, List<Parameter> involved) {
        int next = Timeline.NEVER;
        for (Parameter parameter : involved) {
            next = Math.min(next, values.get(parameter).nextChangeAfter(day));
        }
        return next;
    }
}
