package io.epistream.protocol.request;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.ForgivingJson;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.StratumPaths;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.structure.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Changes values in a request as its user wrote it, whichever way the keys are spelled there. */
public final class RequestEditor {
    private final ObjectNode request;

    private RequestEditor(ObjectNode request) {
        this.request = request;
    }

    /** Null if the text is not one sound JSON object. Editing it would then hide the fault from its rejection. */
    public static @Nullable RequestEditor open(String text) {
        Faults faults = new Faults();
        JsonNode raw = ForgivingJson.read(text, Limits.DEFAULT.nesting(), faults);
        return faults.isEmpty() && raw instanceof ObjectNode object ? new RequestEditor(object) : null;
    }

    public ModelSpec model() {
        return requireNonNullElse(RequestShape.modelOf(request, new Faults()), Models.DEFAULT);
    }

    /** The scenario as it stands; null if its parameters have faults. */
    public @Nullable Draft draft() {
        Faults faults = new Faults();
        ModelSpec model = model();
        ObjectNode canonical = requireNonNull(RequestShape.of(model).request().read(request, "", faults));
        return faults.touch("/parameters") ? null : RequestReader.draftOf(canonical, model, Limits.DEFAULT.days());
    }

    /** The value at a path, as written; missing if there is none. */
    public JsonNode get(String path) {
        JsonNode value = request;
        for (String step : spell(path)) {
            value = value.isArray()
                    ? value.path(step.matches("\\d{1,9}") ? Integer.parseInt(step) : -1)
                    : value.path(step);
        }
        return value;
    }

    /**
     * Sets the value at a path. An unknown key is set too, and left for the reader to reject.
     *
     * @throws IllegalArgumentException if the path leads through a number, or to an entry that a list lacks
     */
    public void set(String path, JsonNode value) {
        List<String> steps = spell(path);
        JsonNode parent = request;
        for (int i = 0; i < steps.size(); i++) {
            String step = steps.get(i);
            boolean isLast = i == steps.size() - 1;
            if (parent instanceof ObjectNode object) {
                if (isLast || !object.hasNonNull(step)) {
                    object.set(step, isLast ? value : Json.object());
                } else if (!object.path(step).isObject()
                        && leadsIntoAStratum(path, steps.get(i + 1), object.path(step))) {
                    // The other strata keep what was given for all.
                    object.set(step, Json.object().set(Structure.REST, object.path(step)));
                }
                parent = object.path(step);
            } else if (parent instanceof ArrayNode list
                    && step.matches("\\d{1,9}")
                    && list.has(Integer.parseInt(step))) {
                if (isLast) {
                    list.set(Integer.parseInt(step), value);
                }
                parent = list.path(Integer.parseInt(step));
            } else {
                throw new IllegalArgumentException(
                        Text.quote(path) + " names nothing: the request has no " + Text.quote(step) + " there");
            }
        }
    }

    private boolean leadsIntoAStratum(String path, String next, JsonNode value) {
        Structure structure = model().structure();
        Draft draft = structure != null && structure.places().has(next) && !(value.isArray() && next.matches("\\d+"))
                ? draft()
                : null;
        return draft != null && draft.resolve(path, "", new Faults()) != null;
    }

    /** The steps of a path, each spelled as the request already spells it. */
    private List<String> spell(String path) {
        ObjectShape whole = RequestShape.of(model()).request();
        List<String> steps = new ArrayList<>();
        Shape shape = whole;
        JsonNode value = request;
        List<String> given = Target.stepsOf(path, whole);
        for (int i = 0; i < given.size(); i++) {
            StratumPaths.putInOrder(given, i, shape, value);
            String step = given.get(i);
            Key key = shape.child(step, value);
            String spelling = key == null ? step : spelling(shape, value, key);
            steps.add(spelling);
            shape = key == null ? Shapes.ANY : key.shape();
            value = value.isArray() && key != null && step.matches("\\d+")
                    ? value.path(Integer.parseInt(step))
                    : value.path(spelling);
        }
        return steps;
    }

    private static String spelling(Shape shape, JsonNode object, Key key) {
        for (Map.Entry<String, JsonNode> entry : object.properties()) {
            Key known = shape.child(entry.getKey(), object);
            if (known != null && known.name().equals(key.name())) {
                return entry.getKey();
            }
        }
        return key.name();
    }

    @Override
    public String toString() {
        return request.toString();
    }
}
