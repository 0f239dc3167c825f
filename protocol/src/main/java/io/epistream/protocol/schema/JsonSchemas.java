package io.epistream.protocol.schema;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.request.RequestShape;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.LinkedHashMap;
import java.util.Map;

/** A JSON Schema for each kind of message. They are draft 7, which AsyncAPI 3 embeds as it is. */
public final class JsonSchemas {
    private static final Shape OUTCOME = Shapes.described(Json.object().put("$ref", "#/definitions/outcome"));

    private JsonSchemas() {}

    /** The message's name, as in its {@code type} if it has one, to its schema. */
    public static Map<String, ObjectNode> all() {
        Map<String, ObjectNode> schemas = new LinkedHashMap<>();
        ObjectNode request = Shapes.anyOf(Models.all().stream()
                .map(model -> RequestShape.of(model).request())
                .toList());
        schemas.put(
                "request",
                document(
                        "request",
                        "A scenario or a study in canonical spelling. Workers accept more spellings, and make more checks",
                        request));
        schemas.put(
                "daily",
                document("daily", "One day of one curve", ResultShapes.daily().schema()));
        schemas.put(
                "series",
                document(
                        "series",
                        "Consecutive days of one curve, in columns",
                        ResultShapes.series().schema()));
        schemas.put(
                "run",
                withOutcome(document(
                        "run", "One run of a study", ResultShapes.run(OUTCOME).schema())));
        schemas.put(
                "summary",
                withOutcome(document(
                        "summary",
                        "The one final record of a request",
                        ResultShapes.summary(OUTCOME).schema())));
        schemas.put(
                "progress",
                document(
                        "progress",
                        "How far a long request has got. It may be lost, late or repeated",
                        StudyMessages.PROGRESS.schema()));
        schemas.put(
                "control",
                document("control", "Cancels a request that is not yet answered", StudyMessages.CONTROL.schema()));
        return schemas;
    }

    private static ObjectNode document(String name, String meaning, ObjectNode schema) {
        return Json.object()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", "Epistream " + name + ", version " + RequestShape.VERSION)
                .put("description", meaning)
                .setAll(schema);
    }

    private static ObjectNode withOutcome(ObjectNode document) {
        document.putObject("definitions")
                .set(
                        "outcome",
                        Shapes.anyOf(
                                Models.all().stream().map(ResultShapes::outcome).toList()));
        return document;
    }
}
