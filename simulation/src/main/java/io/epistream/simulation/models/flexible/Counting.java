package io.epistream.simulation.models.flexible;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.Parameter;
import io.epistream.simulation.numerics.Dice;
import io.epistream.simulation.numerics.Rounding;
import io.epistream.simulation.numerics.Urn;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** How a run counts people: in fractions, or with chance as whole people. All of a run's strata share one. */
final class Counting {
    private final @Nullable Dice dice;
    private final IdentityHashMap<Parameter, Rounding> roundings = new IdentityHashMap<>();

    Counting(JsonNode options) {
        dice = Chance.isOn(options) ? new Dice(Chance.seed(options), "flexible") : null;
    }

    boolean isWhole() {
        return dice != null;
    }

    void startDay() {
        if (dice != null) {
            roundings.values().forEach(Rounding::restart);
        }
    }

    /** That share of the people, or those to whom something happens with that chance. */
    double share(double people, double share) {
        return dice == null ? people * share : dice.binomial(people, share);
    }

    /** A head count that comes from a parameter. Those of one parameter on one day keep their total. */
    double heads(Parameter source, double people) {
        return dice == null ? people : rounding(source).next(people);
    }

    /** A taking in proportion from pools that hold {@code people} in all. Only for whole people. */
    Urn urn(double people, double toTake) {
        return new Urn(requireNonNull(dice), people, toTake);
    }

    private Rounding rounding(Parameter source) {
        return roundings.computeIfAbsent(source, unseen -> new Rounding(requireNonNull(dice)));
    }
}
