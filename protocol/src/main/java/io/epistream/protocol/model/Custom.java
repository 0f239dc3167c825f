package io.epistream.protocol.model;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.DefinitionReader;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.shape.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The declaration of a model that is a {@link Definition}. */
public final class Custom {
    private static final Parameter.Table TABLE = new Parameter.Table();
    private static final Range PEOPLE = Range.of(0, 1e11);

    /** A compartment that starts this share of the population below 0 is empty, but for round-off. */
    private static final double ROUND_OFF = 1e-14;

    public static final Parameter POPULATION =
            TABLE.add("population", "", Parameter.Kind.INITIAL, 1e6, Range.of(1, 1e11), "Everyone at the start");
    public static final Parameter INITIAL_INFECTED =
            TABLE.add("initialInfected", "", Parameter.Kind.INITIAL, 1, PEOPLE, "Infected people at the start");
    public static final Parameter INITIAL_RECOVERED =
            TABLE.add("initialRecovered", "", Parameter.Kind.INITIAL, 0, PEOPLE, "Recovered people at the start");

    /** What every definition has. It can't be run: each request gets a model of its own, from {@link #read}. */
    public static final ModelSpec SPEC = template();

    private Custom() {}

    private static ModelSpec template() {
        List<Field> fields = Stream.of(
                        new Field.Declaration(
                                Definition.INFECTED,
                                "",
                                Field.Kind.STOCK,
                                true,
                                "The compartment or field of this name"),
                        new Field.Declaration(
                                Definition.NEW_INFECTIONS, "", Field.Kind.FLOW, true, "The flows of this name"),
                        new Field.Declaration(
                                Definition.CUMULATIVE_INFECTIONS,
                                "",
                                Field.Kind.STOCK,
                                true,
                                "Infections so far, from the initial `infected`"))
                .<Field>map(declaration -> () -> declaration)
                .toList();
        return new ModelSpec(
                new Declared(
                        "custom",
                        "Your own compartments and flows, carried in the request's `definition`",
                        TABLE.all(),
                        List.of(),
                        fields,
                        List.of(),
                        check -> {},
                        Map.of(),
                        Map.of()),
                Additions.NONE);
    }

    /** Null with the cause in {@code faults}. */
    static @Nullable ModelSpec read(JsonNode raw, Faults faults) {
        return read(SPEC.name(), SPEC.meaning(), raw, Map.of(), faults);
    }

    /** {@code madeUpBy} is as in {@link Declared}, by name. */
    static @Nullable ModelSpec read(
            String name, String meaning, JsonNode raw, Map<String, String> madeUpBy, Faults faults) {
        int before = faults.count();
        Definition definition = DefinitionReader.read(raw, SPEC.parameters(), faults);
        if (definition == null) {
            return null;
        }
        OwnFields fields = fieldsOf(definition, faults);
        if (faults.count() > before) {
            return null;
        }
        Map<String, Parameter> byName =
                definition.parameters().stream().collect(Collectors.toMap(Parameter::name, parameter -> parameter));
        Map<Parameter, Parameter> held = new HashMap<>();
        madeUpBy.forEach(
                (changed, kept) -> held.put(requireNonNull(byName.get(changed)), requireNonNull(byName.get(kept))));

        Set<String> ownNames = new HashSet<>();
        if (name.equals(SPEC.name())) {
            ownNames.addAll(byName.keySet());
            SPEC.parameters().forEach(shared -> ownNames.remove(shared.name()));
            ownNames.addAll(Additions.namesOf(fields.tallies()));
        }
        return new ModelSpec(
                new Declared(
                        name,
                        meaning,
                        definition.parameters(),
                        List.of(),
                        fields.fields(),
                        List.of(),
                        startRules(definition, byName),
                        Map.of(),
                        held),
                new Additions(definition, fields.tallies(), ownNames, null));
    }

    private static OwnFields fieldsOf(Definition definition, Faults faults) {
        OwnFields fields = new OwnFields(SPEC, faults);
        definition
                .compartments()
                .keySet()
                .forEach(name -> addStock(fields, name, "People in this compartment", "/definition/compartments/"));
        definition
                .fields()
                .forEach((name, formula) -> addStock(fields, name, "`" + formula.text() + "`", "/definition/fields/"));
        Map<String, List<Definition.Flow>> byName = definition.flows().stream()
                .filter(flow -> flow.name() != null)
                .collect(Collectors.groupingBy(
                        flow -> requireNonNull(flow.name()), LinkedHashMap::new, Collectors.toList()));
        byName.forEach((name, flows) -> {
            String meaning = "The day's moves: "
                    + flows.stream().map(Definition.Flow::route).distinct().collect(Collectors.joining(", "));
            if (name.equals(Definition.NEW_INFECTIONS)) {
                fields.addUsual(name, Field.Kind.FLOW, meaning);
            } else {
                fields.add(name, Field.Kind.FLOW, meaning, flows.get(0).path() + "/name");
            }
        });
        fields.addUsual(
                Definition.CUMULATIVE_INFECTIONS, Field.Kind.STOCK, "Infections so far, the initial cases included");
        return fields;
    }

    private static void addStock(OwnFields fields, String name, String meaning, String parent) {
        if (name.equals(Definition.INFECTED) || name.equals(Definition.DEATHS)) {
            fields.addUsual(name, Field.Kind.STOCK, meaning);
        } else {
            fields.add(name, Field.Kind.STOCK, meaning, parent + name);
        }
    }

    /** Each compartment must start with a number of people. */
    private static Consumer<ParameterCheck> startRules(Definition definition, Map<String, Parameter> byName) {
        List<Consumer<ParameterCheck>> rules = new ArrayList<>();
        definition.compartments().forEach((name, start) -> {
            List<Parameter> involved = start.names().stream()
                    .map(read -> requireNonNull(byName.get(read)))
                    .toList();
            rules.add(check -> {
                double people = start.evaluate(read -> check.on(1, requireNonNull(byName.get(read))));
                if (!Double.isFinite(people) || people < -ROUND_OFF * check.on(1, POPULATION)) {
                    check.faultIfSettled(
                            involved,
                            "/definition/compartments/" + name,
                            ErrorCode.CONFLICT,
                            "the compartment %s would start with %s people, as %s"
                                    .formatted(Text.quote(name), Text.number(people), Text.quote(start.text())));
                }
            });
        });
        return check -> rules.forEach(rule -> rule.accept(check));
    }
}
