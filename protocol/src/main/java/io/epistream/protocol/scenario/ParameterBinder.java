package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.ParameterCheck;
import io.epistream.protocol.model.Parameters;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Spans;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.structure.ByStratum;
import io.epistream.protocol.structure.Structure;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns a canonical {@code parameters} object into schedules, and holds each stratum's to the model's rules. */
record ParameterBinder(ModelSpec model, JsonNode given, Timeline timeline, Faults faults) {
    Parameters bind() {
        Structure structure = model.structure();
        Parameters parameters = model.defaults();
        if (structure == null) {
            for (Map.Entry<String, JsonNode> entry : given.properties()) {
                parameters = with(parameters, model.parameter(entry.getKey()));
            }
            return parameters;
        }
        // A head count's default is shared out too.
        for (Parameter parameter : model.parameters()) {
            parameters = with(parameters, parameter);
        }
        Parameter population = model.population();
        return parameters.with(population, ByStratum.people(structure, parameters.on(1, population)));
    }

    private Parameters with(Parameters parameters, Parameter parameter) {
        if (!faults.isEmpty() && faults.touch(parameter.path())) {
            return parameters;
        }
        Structure structure = model.structure();
        return parameters.with(
                parameter,
                ByStratum.bind(
                        given.path(parameter.name()),
                        parameter.path(),
                        structure,
                        structure != null && model.isHeadCount(parameter),
                        (value, path) -> schedule(parameter, value, path, timeline, faults),
                        faults));
    }

    static Schedule schedule(Parameter parameter, JsonNode value, String path, Timeline timeline, Faults faults) {
        if (!value.isArray()) {
            return Schedule.constant(value.asDouble(parameter.byDefault()));
        }
        return new Spans(value, timeline, path, faults)
                .toSchedule(
                        parameter.byDefault(),
                        parameter.range().isWhole(),
                        parameter.kind() == Parameter.Kind.RUNNING_TOTAL);
    }

    /** Only the first stratum that breaks a rule is named, as the others would mostly say the same. */
    void check(Parameters parameters, Set<String> varied) {
        Structure structure = model.structure();
        int before = faults.count();
        for (int stratum = 0; stratum < model.strata() && faults.count() == before; stratum++) {
            model.check(new ParameterCheck(
                    parameters.in(stratum),
                    given,
                    varied,
                    timeline.lastDay(),
                    faults,
                    structure == null ? List.of() : structure.places().namesOf(stratum)));
        }
    }
}
