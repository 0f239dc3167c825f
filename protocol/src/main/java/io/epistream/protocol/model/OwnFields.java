package io.epistream.protocol.model;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.Identifier;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.study.ExpectedCount;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Gathers the fields that a request adds to a model, and refuses names that would collide in its records. */
public final class OwnFields {
    /** The keys of daily records, and the names that mean the same in every model. */
    private static final Set<String> RESERVED = Set.of(
            "type",
            "id",
            "ref",
            "day",
            "date",
            "run",
            "variant",
            "quantile",
            "group",
            "region",
            ExpectedCount.KEY,
            Definition.CUMULATIVE_INFECTIONS,
            Definition.DEATHS);

    private final Faults faults;
    private final Set<String> fieldKeys = new HashSet<>();
    private final Set<String> outcomeKeys = new HashSet<>();
    private final List<Field> fields = new ArrayList<>();
    private final List<Tally> tallies = new ArrayList<>();

    public OwnFields(ModelSpec model, Faults faults) {
        this.faults = faults;
        model.fields().forEach(field -> fieldKeys.add(field.key()));
        model.measures().stream().flatMap(OwnFields::keysOf).forEach(outcomeKeys::add);
    }

    public void addSignal(String name, Field.Kind kind, String meaning, String path) {
        if (Identifier.check(name, path, faults)) {
            add(next(name, kind, meaning, true), path);
        }
    }

    /** A field of a definition that gets its own peak. */
    void add(String name, Field.Kind kind, String meaning, String path) {
        add(next(name, kind, meaning, false), path);
    }

    /** A field of a definition that the outcomes of every model already cover. */
    void addUsual(String name, Field.Kind kind, String meaning) {
        fields.add(next(name, kind, meaning, false));
    }

    List<Field> fields() {
        return List.copyOf(fields);
    }

    List<Tally> tallies() {
        return List.copyOf(tallies);
    }

    private Field next(String name, Field.Kind kind, String meaning, boolean isSignal) {
        return new OwnField(new Field.Declaration(name, "", kind, true, meaning), isSignal, fields.size());
    }

    private void add(Field field, String path) {
        Tally tally = Tally.of(field);
        List<String> keys = tally.measures().flatMap(OwnFields::keysOf).toList();
        Optional<String> taken = keys.stream().filter(outcomeKeys::contains).findFirst();
        if (RESERVED.contains(field.key()) || !fieldKeys.add(field.key())) {
            faults.add(
                    path,
                    ErrorCode.CONFLICT,
                    Text.quote(field.key()) + " has a meaning of its own in daily records; choose another name");
        } else if (taken.isPresent()) {
            faults.add(
                    path,
                    ErrorCode.CONFLICT,
                    "%s would give the outcome a second %s; choose another name"
                            .formatted(Text.quote(field.key()), Text.quote(taken.get())));
        } else {
            outcomeKeys.addAll(keys);
            fields.add(field);
            tallies.add(tally);
        }
    }

    private static Stream<String> keysOf(Measure measure) {
        return measure.isDay() ? Stream.of(measure.name(), measure.dateName()) : Stream.of(measure.name());
    }
}
