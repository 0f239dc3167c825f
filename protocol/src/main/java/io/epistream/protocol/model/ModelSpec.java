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
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that the protocol knows about one model. A request with a definition, a structure or signals has one of its own. */
public final class ModelSpec {
    private final Declared declared;
    private final Additions additions;
    private final List<Field> defaultFields;
    private final List<Measure> measures;
    private final Map<String, Parameter> parametersByName = new HashMap<>();
    private final Map<String, Integer> measurePlaces = new HashMap<>();
    private final Parameters defaults;
    private final Choice<Field> fieldChoice;
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

    ModelSpec(Declared declared, Additions additions) {
        this.declared = declared;
        this.additions = additions;
        List<Parameter> parameters = declared.parameters();
        defaultFields = declared.fields().stream()
                .filter(field -> field.declaration().isDefault())
                .toList();
        measures = Stream.of(
                        Measure.COMMON.stream(),
                        declared.ownMeasures().stream(),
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
                declared.fields(),
                Field::key,
                field -> Stream.of(field.declaration().symbol())
                        .filter(symbol -> !symbol.isEmpty())
                        .toList(),
                additions.exactNames());
    }

    /** The same model with signals among its fields. */
    public ModelSpec plus(OwnFields signals) {
        List<Field> fields =
                Stream.concat(fields().stream(), signals.fields().stream()).toList();
        return new ModelSpec(declared.with(parameters(), fields), additions.plus(signals.tallies()));
    }

    /** The same model over groups and regions, with the parameters that they bring. */
    public ModelSpec over(Structure structure, Faults faults) {
        return new ModelSpec(
                declared.with(StructuredParameters.of(parameters(), structure, faults), fields()),
                additions.over(structure));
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
        return !name().equals(Sirvvd.NAME);
    }

    /** Whether a number that covers several strata is shared among them. */
    public boolean isHeadCount(Parameter parameter) {
        return StructuredParameters.isHeadCount(parameter, definition() != null);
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
        if (parameter.index() == population().index()) {
            return plain;
        }
        if (structure != null && structure.brings(parameter.name())) {
            return byStratum(plain, ByStratumShape.Kind.REGIONAL);
        }
        return byStratum(plain, isHeadCount(parameter) ? ByStratumShape.Kind.HEAD_COUNT : ByStratumShape.Kind.RATE);
    }

    /** What {@code make} gives for this model, made once. It is kept here, so that it goes when the model does. */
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
        return name().equals(Custom.SPEC.name());
    }

    public String name() {
        return declared.name();
    }

    public String meaning() {
        return declared.meaning();
    }

    public List<Parameter> parameters() {
        return declared.parameters();
    }

    public Parameter parameter(String canonicalName) {
        return requireNonNull(parametersByName.get(canonicalName));
    }

    public Parameters defaults() {
        return defaults;
    }

    public Map<Parameter, Parameter> standIns() {
        return declared.standIns();
    }

    public @Nullable Parameter madeUpBy(Parameter parameter) {
        return declared.madeUpBy().get(parameter);
    }

    public List<Option<?>> options() {
        return declared.options();
    }

    public List<Field> fields() {
        return declared.fields();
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
        List<Key> keys = parameters().stream().map(key).toList();
        if (isCustom()) {
            return ObjectShape.ofUsers(keys, additions.exactNames());
        }
        return takesStructure() ? ObjectShape.of(keys).admitting(StructuredParameters.ADDED) : ObjectShape.of(keys);
    }

    public void check(ParameterCheck check) {
        declared.rules().accept(check);
    }

    @Override
    public String toString() {
        return name();
    }
}
