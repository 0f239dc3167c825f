package io.epistream.protocol.request;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.definition.DefinitionShape;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.model.RecentDefinitions;
import io.epistream.protocol.scenario.ScenarioShape;
import io.epistream.protocol.scenario.Signals;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.shape.TaggedShape;
import io.epistream.protocol.structure.Structure;
import io.epistream.protocol.structure.StructureReader;
import io.epistream.protocol.structure.StructureShape;
import io.epistream.protocol.study.StudyTypes;
import org.jspecify.annotations.Nullable;

/** The declaration of a whole request for one model. */
public record RequestShape(ObjectShape request, TaggedShape study) {
    public static final int VERSION = 1;

    private static final RecentDefinitions DEFINITIONS = new RecentDefinitions();
    private static final Key MODEL = Key.of("model", Shapes.ANY, "");

    /** The keys that decide what the rest of a request may hold. */
    private static final ObjectShape DECIDING =
            ObjectShape.of(MODEL, DefinitionShape.KEY, StructureShape.KEY, Signals.KEY);

    static final Key ID = Key.of("id", Shapes.NAME, "Keys every result. The record's key if absent, else `ref`");
    static final Key LABELS =
            Key.of("labels", new MapShape(Shapes.SCALAR), "Your own names and values, returned in the summary");

    public static RequestShape of(ModelSpec model) {
        return model.derived(RequestShape.class, RequestShape::declare);
    }

    private static RequestShape declare(ModelSpec model) {
        Key modelKey = Key.of("model", Choice.of(model.name()), "The model to run");
        TaggedShape study = StudyTypes.shape(model);
        Range version = Range.whole(VERSION, VERSION).advising("this release reads version " + VERSION + " alone");
        ObjectShape request = ObjectShape.of(
                        Key.of("version", version, "The version of this contract")
                                .byDefault(VERSION),
                        ID,
                        model.name().equals(Models.DEFAULT.name())
                                ? modelKey.byDefault(model.name())
                                : modelKey.required())
                .plus(model.isCustom() ? new Key[] {DefinitionShape.KEY} : new Key[0])
                .plus(model.takesStructure() ? new Key[] {StructureShape.KEY} : new Key[0])
                .plus(ScenarioShape.of(model).keys().toArray(Key[]::new))
                .plus(
                        Key.of("study", study, "A question that takes many runs")
                                .nullable(),
                        Key.of("output", Output.shape(model), "Which daily results to send"),
                        LABELS);
        return new RequestShape(request, study);
    }

    /**
     * The model that a user's request names, with its definition, structure and signals. With the cause in {@code faults}, it is null if
     * there is none of that name, and {@link Custom#SPEC} if the definition is at fault.
     */
    public static @Nullable ModelSpec modelOf(JsonNode raw, Faults faults) {
        JsonNode deciding = DECIDING.known(raw);
        JsonNode name = deciding.path(MODEL.name());
        JsonNode definition = deciding.path(DefinitionShape.KEY.name());
        ModelSpec model = Json.isAbsent(name) ? Models.DEFAULT : Models.choose(name, "/model", faults);
        if (model == null) {
            return null;
        }
        if (model.isCustom() == Json.isAbsent(definition)) {
            faults.add(
                    "/definition",
                    model.isCustom() ? ErrorCode.MISSING : ErrorCode.UNKNOWN_KEY,
                    "\"model\": \"custom\" and a \"definition\" go together; `epistream describe seir --definition` prints one to start from");
            return Custom.SPEC;
        }
        ModelSpec defined = model.isCustom() ? DEFINITIONS.read(definition, faults) : model;
        return defined == null
                ? Custom.SPEC
                : Signals.addTo(
                        structured(defined, deciding.path(StructureShape.KEY.name()), faults),
                        deciding.path(Signals.KEY.name()),
                        faults);
    }

    static boolean hasStructure(JsonNode raw) {
        return !Json.isAbsent(DECIDING.find(raw, StructureShape.KEY.name()));
    }

    /** The model stays without the request's structure if that is at fault. */
    private static ModelSpec structured(ModelSpec model, JsonNode given, Faults faults) {
        if (Json.isAbsent(given)) {
            return model;
        }
        if (!model.takesStructure()) {
            faults.add(
                    "/structure",
                    ErrorCode.CONFLICT,
                    model.name()
                            + " is one population; for groups or regions, write its equations as a \"custom\" model, or use \"seir\"");
            return model;
        }
        Structure structure = StructureReader.read(given, faults);
        return structure == null ? model : model.over(structure, faults);
    }
}
