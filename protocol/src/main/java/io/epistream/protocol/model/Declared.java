package io.epistream.protocol.model;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What a model declares of itself.
 *
 * @param rules the checks that involve more than one number
 * @param standIns for a parameter with a default, the one that a user may give in its place
 * @param madeUpBy for a parameter, the reproduction number that makes up for any change in its day-1 value
 */
record Declared(
        String name,
        String meaning,
        List<Parameter> parameters,
        List<Option<?>> options,
        List<Field> fields,
        List<Measure> ownMeasures,
        Consumer<ParameterCheck> rules,
        Map<Parameter, Parameter> standIns,
        Map<Parameter, Parameter> madeUpBy) {

    Declared with(List<Parameter> allParameters, List<Field> allFields) {
        return new Declared(name, meaning, allParameters, options, allFields, ownMeasures, rules, standIns, madeUpBy);
    }
}
