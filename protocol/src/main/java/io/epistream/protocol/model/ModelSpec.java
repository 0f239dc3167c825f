package io.epistream.protocol.model;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.ObjectShape;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that the protocol knows about one model. */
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
        measures = Stream.concat(Measure.COMMON.stream(), ownMeasures.stream()).toList();
        measures.forEach(measure -> measurePlaces.put(measure.name(), measurePlaces.size()));
        parameters.forEach(parameter -> parametersByName.put(parameter.name(), parameter));
        defaults = new Parameters(parameters.stream()
                .map(parameter -> Schedule.constant(parameter.byDefault()))
                .toArray(Schedule[]::new));
        fieldChoice = new Choice<>(
                fields,
                Field::key,
                field -> Stream.of(field.declaration().symbol())
                        .filter(symbol -> !symbol.isEmpty())
                        .toList());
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
        return Choice.of(numericMeasures(), Measure::name);
    }

    public ObjectShape parametersShape() {
        return ObjectShape.of(parameters.stream().map(Parameter::key).toList());
    }

    public void check(ParameterCheck check) {
        rules.accept(check);
    }

    @Override
    public String toString() {
        return name;
    }
}
