package io.epistream.protocol.request;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.scenario.Draft;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A request's scenario made ready for a forecast, and the parameter that its drift multiplies. */
public record Drifting(Draft draft, Parameter transmission) {
    private static final String FACTOR = "transmissionFactor";

    /** Null with the cause in {@code faults}. */
    public static @Nullable Drifting of(Request request, Faults faults) {
        Draft draft = request.draft();
        ModelSpec model = draft.model();
        Definition definition = model.definition();
        if (definition == null) {
            // A rule that ends an outbreak at half a person would leave the search a cliff, and no slope.
            return model.name().equals(Flexible.SPEC.name())
                    ? new Drifting(
                            draft.patched(
                                    Json.object().set("options", Json.object().put("extinction", "none"))),
                            Flexible.TRANSMISSION_FACTOR)
                    : new Drifting(draft, Sirvvd.INFECTIVITY_FACTOR);
        }
        boolean hasFactor = definition.parameters().stream()
                .anyMatch(parameter -> parameter.name().equals(FACTOR) && parameter.kind() == Parameter.Kind.LEVEL);
        if (hasFactor && !definition.unused().contains(FACTOR)) {
            return new Drifting(draft, model.parameter(FACTOR));
        }
        String name = unusedName(request.echo());
        ObjectNode echo = request.echo().deepCopy();
        echo.withObjectProperty("definition").withObjectProperty("parameters").put(name, 1);
        List<Definition.Flow> infections = definition.flows().stream()
                .filter(flow -> Definition.NEW_INFECTIONS.equals(flow.name()) && flow.from() != null)
                .toList();
        infections.forEach(flow -> echo.withObject(flow.path())
                .put("rate", name + "*(" + flow.rate().text() + ")"));
        Faults rewriting = new Faults();
        ModelSpec drifting = RequestShape.modelOf(echo, rewriting);
        if (infections.isEmpty() || drifting == null || !rewriting.isEmpty()) {
            faults.add(
                    "/definition/parameters",
                    ErrorCode.MISSING,
                    "a forecast can't tell what transmission is in this definition; declare the parameter \"transmissionFactor\": 1, and multiply the rates of infection by it");
            return null;
        }
        return new Drifting(new Draft(drifting, draft.json(), draft.maxDays()), drifting.parameter(name));
    }

    private static String unusedName(ObjectNode echo) {
        String text = echo.toString();
        return IntStream.iterate(0, i -> i + 1)
                .mapToObj(i -> "drift" + i)
                .filter(name -> !text.contains(name))
                .findFirst()
                .orElseThrow();
    }
}
