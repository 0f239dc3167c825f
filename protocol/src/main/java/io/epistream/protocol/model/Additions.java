package io.epistream.protocol.model;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.structure.Structure;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a request's definition, structure and signals bring to a model.
 *
 * @param exactNames those that the user chose, which must be spelled exactly
 */
record Additions(
        @Nullable Definition definition,
        List<Tally> tallies,
        Set<String> exactNames,
        @Nullable Structure structure) {
    static final Additions NONE = new Additions(null, List.of(), Set.of(), null);

    static List<String> namesOf(List<Tally> tallies) {
        return tallies.stream()
                .flatMap(tally -> Stream.concat(
                        Stream.of(tally.field().key()), tally.measures().map(Measure::name)))
                .toList();
    }

    Additions plus(List<Tally> signals) {
        Set<String> names = new HashSet<>(exactNames);
        names.addAll(namesOf(signals));
        return new Additions(
                definition, Stream.concat(tallies.stream(), signals.stream()).toList(), names, structure);
    }

    Additions over(Structure strata) {
        return new Additions(definition, tallies, exactNames, strata);
    }
}
