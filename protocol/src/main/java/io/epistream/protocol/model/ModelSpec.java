package io.epistream.protocol.model;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.structure.ByStratum;
import io.epistream.protocol.structure.ByStratumShape;
import io.epistream.protocol.structure.Structure;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that the protocol knows about one model. A request with a definition, a structure or signals has one of its own. */
public final class ModelSpec {
    private final String name;
    private final String meaning;
    private final List<Parameter> parameters;
    private final List<Option<?>> options;
    private final List<Field> fields;
    private final List<Field> defaultFields;
    private final List<Measure> measures;
    private final Consumer<ParameterCheck> rules;
    private final Map<Parameter, Parameter> standIns;

    private final Map<Parameter, Parameter> madeUpBy;
    private final Map<String, Parameter> parametersByName = new HashMap<>();
    private final Map<String, Integer> measurePlaces = new HashMap<>();
    private final Parameters defaults;
    private final Choice<Field> fieldChoice;
    private final List<Measure> ownMeasures;
    private final Additions additions;
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

    /**
     * What a definition, a structure and signals bring.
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
    }

    /**
     * @param rules the checks that involve more than one number
     * @param standIns for a parameter with a default, the one that a user may give in its place
     * @param madeUpBy for a parameter, the reproduction number that makes up for any change in its day-1 value
     */
    ModelSpec(
            String name,
            String meaning,
            List<Parameter> parameters,
            List<Option<?>> options,
            List<Field> fields,
            List<Measure> ownMeasures,
            Consumer<ParameterCheck> rules,
            Map<Parameter, Parameter> standIns,
            Map<Parameter, Parameter> madeUpBy) {
        this(name, meaning, parameters, options, fields, ownMeasures, rules, standIns, madeUpBy, Additions.NONE);
    }

    ModelSpec(
            String name,
            String meaning,
            List<Parameter> parameters,
            List<Option<?>> options,
            List<Field> fields,
            List<Measure> ownMeasures,
            Consumer<ParameterCheck> rules,
            Map<Parameter, Parameter> standIns,
            Map<Parameter, Parameter> madeUpBy,
            Additions additions) {
        this.ownMeasures = ownMeasures;
        this.additions = additions;
        this.name = name;
        this.meaning = meaning;
        this.parameters = parameters;
        this.options = options;
        this.fields = fields;
        this.rules = rules;
        defaultFields =
                fields.stream().filter(field -> field.declaration().isDefault()).toList();
        this.standIns = standIns;
        this.madeUpBy = madeUpBy;
        measures = Stream.of(
                        Measure.COMMON.stream(),
                        ownMeasures.stream(),
                        additions.tallies().stream().flatMap(Tally::measures))
                .flatMap(part -> part)
                .toList();
        measures.forEach(measure -> measurePlaces.put(measure.name(), measurePlaces.size()));
        parameters.forEach(parameter -> parametersByName.put(parameter.name(), parameter));
        defaults = new Parameters(
                parameters.stream()
                        .map(parameter -> ByStratum.same(Schedule.constant(parameter.byDefault())))
                        .toArray(ByStratum[]::new),
                0);
        fieldChoice = Choice.open(
                fields,
                Field::key,
                field -> Stream.of(field.declaration().symbol())
                        .filter(symbol -> !symbol.isEmpty())
                        .toList(),
                additions.exactNames());
    }

    /** The same model with signals among its fields. */
    public ModelSpec plus(OwnFields signals) {
        Set<String> exactNames = new HashSet<>(additions.exactNames());
        exactNames.addAll(Additions.namesOf(signals.tallies()));
        return new ModelSpec(
                name,
                meaning,
                parameters,
                options,
                Stream.concat(fields.stream(), signals.fields().stream()).toList(),
                ownMeasures,
                rules,
                standIns,
                madeUpBy,
                new Additions(
                        definition(),
                        Stream.concat(tallies().stream(), signals.tallies().stream())
                                .toList(),
                        exactNames,
                        structure()));
    }

    /** The same model over groups and regions, with the parameters that they bring. */
    public ModelSpec over(Structure structure, Faults faults) {
        return new ModelSpec(
                name,
                meaning,
                StructuredParameters.of(parameters, structure, faults),
                options,
                fields,
                ownMeasures,
                rules,
                standIns,
                madeUpBy,
                new Additions(definition(), tallies(), additions.exactNames(), structure));
    }

    /** Null for one well-mixed population. */
    public @Nullable Structure structure() {
        return additions.structure();
    }

    public int strata() {
        Structure structure = structure();
        return structure == null ? 1 : structure.strata();
    }

    /** Whether its requests may carry a {@code structure}. */
    public boolean takesStructure() {
        return !name.equals(Sirvvd.SPEC.name());
    }

    /** Whether a number that covers several strata is shared among them. */
    public boolean isHeadCount(Parameter parameter) {
        return StructuredParameters.isHeadCount(parameter);
    }

    public Parameter population() {
        return parameter(StructuredParameters.POPULATION);
    }

    /** {@code plain}, or such values by group and region if the model can have those. */
    public Shape byStratum(Shape plain, ByStratumShape.Kind kind) {
        return takesStructure() ? new ByStratumShape(plain, structure(), kind) : plain;
    }

    private Shape byStratum(Shape plain, Parameter parameter) {
        Structure structure = structure();
        if (parameter.equals(population())) {
            return plain;
        }
        if (structure != null && structure.brings(parameter.name())) {
            return byStratum(plain, ByStratumShape.Kind.REGIONAL);
        }
        return byStratum(plain, isHeadCount(parameter) ? ByStratumShape.Kind.HEAD_COUNT : ByStratumShape.Kind.RATE);
    }

    /** What {@code make} gives for this model, made once. It is kept here, so that it goes when the model's request does. */
    public <T> T derived(Class<T> type, Function<ModelSpec, T> make) {
        Object known = derived.get(type);
        if (known == null) {
            // One may be made from another, which computeIfAbsent forbids.
            known = make.apply(this);
            derived.put(type, known);
        }
        return type.cast(known);
    }

    /** Null for a model that is code. */
    public @Nullable Definition definition() {
        return additions.definition();
    }

    /** The fields that have peaks and totals of their own in the outcome. */
    public List<Tally> tallies() {
        return additions.tallies();
    }

    /** Whether its requests carry a {@code definition}. */
    public boolean isCustom() {
        return name.equals(Custom.SPEC.name());
    }

    public String name() {
        return name;
    }

    public String meaning() {
        return meaning;
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    public Parameter parameter(String canonicalName) {
        return requireNonNull(parametersByName.get(canonicalName));
    }

    public Parameters defaults() {
        return defaults;
    }

    public Map<Parameter, Parameter> standIns() {
        return standIns;
    }

    public @Nullable Parameter madeUpBy(Parameter parameter) {
        return madeUpBy.get(parameter);
    }

    public List<Option<?>> options() {
        return options;
    }

    public List<Field> fields() {
        return fields;
    }

    public List<Field> defaultFields() {
        return defaultFields;
    }

    public Choice<Field> fieldChoice() {
        return fieldChoice;
    }

    public List<Measure> measures() {
        return measures;
    }

    public int placeOf(Measure measure) {
        return requireNonNull(measurePlaces.get(measure.name()));
    }

    /** The outcomes that are numbers, which a study can rank and compare. */
    public List<Measure> numericMeasures() {
        return measures.stream().filter(Measure::isNumber).toList();
    }

    public Choice<Measure> measureChoice() {
        return Choice.open(numericMeasures(), Measure::name, measure -> List.of(), additions.exactNames());
    }

    public ObjectShape parametersShape() {
        return byParameter(parameter -> parameter.key(plain -> byStratum(plain, parameter)));
    }

    /** An object with a key for each parameter. */
    public ObjectShape byParameter(Function<Parameter, Key> key) {
        List<Key> keys = parameters.stream().map(key).toList();
        if (isCustom()) {
            return ObjectShape.ofUsers(keys, additions.exactNames());
        }
        return takesStructure() ? ObjectShape.of(keys).admitting(StructuredParameters.ADDED) : ObjectShape.of(keys);
    }

    public void check(ParameterCheck check) {
        rules.accept(check);
    }

    @Override
    public String toString() {
        return name;
    }
}
