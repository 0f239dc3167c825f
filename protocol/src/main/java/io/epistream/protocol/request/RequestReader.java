package io.epistream.protocol.request;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.ForgivingJson;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.SchemaFrame;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.json.Unicode;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.scenario.Doubts;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.structure.CommuterShares;
import io.epistream.protocol.structure.Reciprocity;
import io.epistream.protocol.structure.StructureShape;
import io.epistream.protocol.study.ChanceInStudies;
import io.epistream.protocol.study.Study;
import io.epistream.protocol.study.StudyContext;
import io.epistream.protocol.study.StudyType;
import io.epistream.protocol.study.StudyTypes;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a request record: forgiving of spelling, never guessing, and naming every fault that it finds. */
public final class RequestReader {
    /** A slip that is repeated in every variant must not fill the summary. */
    private static final int MOST_WARNINGS = 20;

    private final Limits limits;

    public RequestReader(Limits limits) {
        this.limits = limits;
    }

    public Reading read(String ref, byte @Nullable [] key, byte @Nullable [] value) {
        return read(ref, key, value, 0);
    }

    /** For a value that was too large to keep, {@code value} is its start and {@code bytesSent} its true length. */
    public Reading read(String ref, byte @Nullable [] key, byte @Nullable [] value, int bytesSent) {
        Faults faults = new Faults();
        byte[] json = value == null ? null : SchemaFrame.unwrap(value);
        String text = json == null ? null : Unicode.decode(json);
        JsonNode raw = parse(json, value == null ? 0 : Math.max(value.length, bytesSent), text, faults);
        ModelSpec model = raw == null ? null : RequestShape.modelOf(raw, faults);
        if (raw == null
                || model == null
                || model.equals(Custom.SPEC)
                || (!faults.isEmpty() && model.structure() == null && RequestShape.hasStructure(raw))) {
            String stated = text == null ? null : RequestId.statedIn(text);
            return new Reading(
                    stated != null ? stated : RequestId.fallback(key, ref),
                    model,
                    labelsOf(raw),
                    null,
                    faults.problems());
        }
        ObjectNode canonical = requireNonNull(RequestShape.of(model).request().read(raw, "", faults));
        String stated = RequestId.sound(canonical.path("id"));
        String id = stated != null ? stated : RequestId.fallback(key, ref);
        JsonNode labels = canonical.has("labels") ? canonical.path("labels") : Json.object();
        return new Reading(id, model, labels, bind(canonical, model, id, labels, faults), faults.problems());
    }

    /** What is known of a record without reading its value. */
    public static Reading unread(String ref, byte @Nullable [] key) {
        return new Reading(RequestId.fallback(key, ref), null, Json.object(), null, List.of());
    }

    private @Nullable JsonNode parse(byte @Nullable [] value, int bytes, @Nullable String text, Faults faults) {
        if (value == null) {
            faults.add("", ErrorCode.SYNTAX, "the record has no value (it is null); {} runs the baseline");
        } else if (bytes > limits.requestBytes()) {
            faults.add(
                    "",
                    ErrorCode.LIMIT,
                    "the request is %s bytes, past the limit of %s; use ramps and ranges in place of long lists, list only the larger links among commuters, or split it"
                            .formatted(Text.count(bytes), Text.count(limits.requestBytes())));
        } else if (SchemaFrame.holdsBinary(value)) {
            faults.add(
                    "",
                    ErrorCode.ENCODING,
                    "the request looks like Avro or Protobuf in a Schema Registry frame (schema %d); send JSON, with or without the frame"
                            .formatted(SchemaFrame.idOf(value)));
        } else if (text == null) {
            faults.add(
                    "",
                    ErrorCode.ENCODING,
                    "the request is not UTF-8 or UTF-16 text (line %d); save it as UTF-8"
                            .formatted(Unicode.firstUndecodableLine(value)));
        } else {
            JsonNode raw = ForgivingJson.read(text, limits.nesting(), faults);
            if (raw == null || raw.isObject()) {
                return raw;
            }
            Shapes.wrongType("one JSON object", raw, "", faults);
        }
        return null;
    }

    private static JsonNode labelsOf(@Nullable JsonNode raw) {
        JsonNode given = raw == null
                ? Json.object()
                : RequestShape.of(Models.DEFAULT).request().find(raw, "labels");
        return requireNonNullElse(RequestShape.LABELS.shape().read(given, "", new Faults()), Json.object());
    }

    static Draft draftOf(ObjectNode canonical, ModelSpec model, int maxDays) {
        ObjectNode scenario = Json.object().setAll(canonical);
        scenario.remove(List.of("version", "id", "model", "definition", "structure", "study", "output", "labels"));
        return new Draft(model, scenario, maxDays);
    }

    private @Nullable Request bind(ObjectNode canonical, ModelSpec model, String id, JsonNode labels, Faults faults) {
        Draft draft = draftOf(canonical, model, limits.days());
        StudyContext context = new StudyContext(draft, faults);
        if (faults.touch("/study")) {
            draft.bind(faults);
            return null;
        }
        JsonNode studyJson = canonical.hasNonNull("study")
                ? RequestShape.of(model).study().withDefaults(canonical.path("study"))
                : NullNode.instance;
        StudyType type = studyJson.isNull() ? null : StudyTypes.CHOICE.get(studyJson.path("type"));
        Study study = type == null ? null : type.binder().apply(studyJson, context);
        if (type != null) {
            ChanceInStudies.check(type, context);
        }
        Scenario scenario = draft.bind(context.varied(), faults);

        if (!faults.isEmpty()) {
            return null;
        }
        Output output = Output.bind(
                canonical.path("output"),
                model,
                type == null || type.sendsDays(),
                study == null ? List.of() : study.extraFields());
        ObjectNode echo =
                Json.object().put("version", RequestShape.VERSION).put("id", id).put("model", model.name());
        if (model.isCustom()) {
            echo.set("definition", canonical.path("definition"));
        }
        if (model.structure() != null) {
            echo.set("structure", StructureShape.STRUCTURE.withDefaults(canonical.path("structure")));
        }
        echo.setAll(draft.withDefaults(context.touched()));
        echo.set("study", studyJson);
        echo.set("output", output.toJson());
        echo.set("labels", labels);
        if (study == null) {
            return new Request(
                    draft,
                    scenario,
                    null,
                    output,
                    echo,
                    ofModel(draft, Set.of()).limit(MOST_WARNINGS).toList());
        }
        List<Warning> warnings = Stream.of(
                        ofModel(draft, context.touched()),
                        context.warnings(),
                        study.warnings(draft),
                        ChanceInStudies.warnings(study, context))
                .flatMap(some -> some)
                .limit(MOST_WARNINGS)
                .toList();
        return new Request(draft, scenario, study, output.plus(study.ownFields()), echo, warnings);
    }

    private static Stream<Warning> ofModel(Draft draft, Set<String> varied) {
        if (draft.model().definition() == null
                && draft.model().structure() == null
                && !draft.json().has("signals")) {
            return Stream.empty();
        }
        return Stream.of(
                        unusedParameters(draft, varied),
                        Doubts.of(draft),
                        Stream.ofNullable(draft.model().structure()).flatMap(Reciprocity::warnings),
                        Stream.ofNullable(draft.model().structure()).flatMap(CommuterShares::warnings))
                .flatMap(some -> some);
    }

    /** A definition needn't read the parameters that every model has, unless the request gives them. */
    private static Stream<Warning> unusedParameters(Draft draft, Set<String> varied) {
        Definition definition = draft.model().definition();
        if (definition == null) {
            return Stream.empty();
        }
        return definition.parameters().stream()
                .map(Parameter::name)
                .filter(definition.unused()::contains)
                .filter(name -> definition.json().path("parameters").has(name)
                        || draft.json().path("parameters").has(name)
                        || varied.contains(name))
                .map(name -> WarningCode.UNUSED_PARAMETER.saying(
                        "no compartment, rate or field of the definition reads the parameter " + name
                                + ", so it doesn't change them"));
    }
}
