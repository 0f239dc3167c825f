package io.epistream.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Option;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.request.RequestEditor;
import java.time.LocalDate;
import java.util.stream.Stream;

/**
 * A request to submit. Each method returns a changed copy. The worker checks the values, and answers a bad one with
 * a rejected summary.
 */
public final class ScenarioRequest {
    private final String json;

    private ScenarioRequest(String json) {
        this.json = json;
    }

    /** Ohmori's baseline, to change from there. */
    public static ScenarioRequest flexible() {
        return new ScenarioRequest("{\"model\":\"flexible\"}");
    }

    /** It needs {@code Sirvvd.INFECTIVITY} or {@code Sirvvd.REPRODUCTION_NUMBER} to be set. */
    public static ScenarioRequest sirvvd() {
        return new ScenarioRequest("{\"model\":\"sirvvd\"}");
    }

    /** The textbook SEIR model, whose parameters are in {@code Seir}. */
    public static ScenarioRequest seir() {
        return new ScenarioRequest("{\"model\":\"seir\"}");
    }

    /** A model of your own, given the JSON of its {@code definition}. */
    public static ScenarioRequest custom(String definitionJson) {
        return new ScenarioRequest("{\"model\":\"custom\",\"definition\":" + definitionJson + "\n}");
    }

    /** Any request, sent as written. */
    public static ScenarioRequest fromJson(String json) {
        return new ScenarioRequest(json);
    }

    public ScenarioRequest id(String id) {
        return with("/id", Json.text(id));
    }

    public ScenarioRequest startDate(LocalDate dayOne) {
        return with("/startDate", Json.text(dayOne.toString()));
    }

    public ScenarioRequest days(int days) {
        return with("/days", Json.number(days));
    }

    /** Groups and regions, as the request's {@code structure}. Give it before asking for a {@link #parameter} that it brings. */
    public ScenarioRequest structure(String structureJson) {
        return with("/structure", Json.parse(structureJson.getBytes(UTF_8)));
    }

    public ScenarioRequest label(String name, String value) {
        return with(Json.pointer("/labels", name), Json.text(value));
    }

    /** A parameter by its name, which is the way to one of a definition's own. */
    public Parameter parameter(String name) {
        ModelSpec model = editor().model();
        return model.parameters().stream()
                .filter(parameter -> parameter.name().equals(name))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException(
                        model.equals(Custom.SPEC)
                                ? "the definition has faults, which submitting it lists"
                                : "the model " + model + " has no parameter " + Text.quote(name)));
    }

    /** One value for the whole run. */
    public ScenarioRequest set(Parameter parameter, double value) {
        return with(pathOf(parameter), finite(value));
    }

    /** A new level from {@code firstDay} on. */
    public ScenarioRequest setFrom(int firstDay, Parameter parameter, double value) {
        return withSpan(parameter, Json.object().put("from", firstDay).set("value", finite(value)));
    }

    /** Overrides the level from {@code firstDay} to {@code lastDay}, inclusive. */
    public ScenarioRequest setDuring(int firstDay, int lastDay, Parameter parameter, double value) {
        return withSpan(
                parameter,
                Json.object().put("from", firstDay).put("to", lastDay).set("value", finite(value)));
    }

    public <E extends Enum<E>> ScenarioRequest option(Option<E> option, E value) {
        return with("/options/" + option.key().name(), Json.text(Names.camelCase(value)));
    }

    /** Makes people whole, and what happens to them random. The same seed gives the same history. */
    public ScenarioRequest chance(long seed) {
        return with(Chance.PATH, BooleanNode.TRUE).with("/options/seed", LongNode.valueOf(seed));
    }

    /**
     * Makes it a forecast of the next four weeks. {@link #with} sets the study's other keys.
     *
     * @param field the daily field or signal that was counted
     * @param firstDate the first day of the first period
     * @param counts one for each period; NaN for a gap
     */
    public ScenarioRequest forecast(String field, LocalDate firstDate, int periodDays, double... counts) {
        ObjectNode study = Json.object().put("type", "forecast");
        study.putObject("observed")
                .put("field", field)
                .put("firstDate", firstDate.toString())
                .put("period", periodDays)
                .set("values", Json.numbers(counts));
        return with("/study", study);
    }

    /** The daily fields to send, in place of the default ones. */
    public ScenarioRequest fields(Field... fields) {
        ArrayNode names = Json.array();
        Stream.of(fields).forEach(field -> names.add(field.key()));
        return with("/output/fields", names);
    }

    /** Asks for the summary alone. */
    public ScenarioRequest withoutDays() {
        return with("/output/daily", Json.text("none"));
    }

    /**
     * Sets anything else, such as {@code /study} or {@code /interventions}.
     *
     * @param path a JSON Pointer
     */
    public ScenarioRequest with(String path, JsonNode value) {
        RequestEditor editor = editor();
        editor.set(path, value);
        return new ScenarioRequest(editor.toString());
    }

    public String toJson() {
        return json;
    }

    @Override
    public String toString() {
        return json;
    }

    private ScenarioRequest withSpan(Parameter parameter, JsonNode span) {
        JsonNode current = editor().get(pathOf(parameter));
        ArrayNode spans = current instanceof ArrayNode list ? list : Json.array();
        if (!current.isArray() && !Json.isAbsent(current)) {
            spans.add(current.isObject() ? current : Json.object().set("value", current));
        }
        return with(parameter.path(), spans.add(span));
    }

    private String pathOf(Parameter parameter) {
        ModelSpec model = editor().model();
        if (!model.parameters().contains(parameter)) {
            throw new IllegalArgumentException("this " + parameter.name() + " belongs to another model than " + model);
        }
        return parameter.path();
    }

    private RequestEditor editor() {
        RequestEditor editor = RequestEditor.open(json);
        if (editor == null) {
            throw new IllegalStateException("the request is not one valid JSON object, so it can't be changed");
        }
        return editor;
    }

    /** JSON would turn NaN into null, which a worker reads as "use the default". */
    private static JsonNode finite(double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("a parameter can't be " + value);
        }
        return Json.number(value);
    }
}
