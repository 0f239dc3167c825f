package io.epistream.protocol.structure;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The declaration of a request's {@code structure}, and of the lists of names that point into it. */
public final class StructureShape {
    static final String AT = "/structure";

    private static final Range PEOPLE = Range.of(0, 1e11);
    private static final Key NAME = Key.of("name", Shapes.NAME, "Unlike that of any other group or region")
            .required();
    private static final Shape BY_GROUP = ListShape.nonEmpty(PEOPLE);
    private static final Shape MATRIX = ListShape.nonEmpty(ListShape.nonEmpty(Range.of(0, 1e6)));
    private static final Shape COMMUTER_MATRIX = ListShape.of(BY_GROUP);
    private static final Shape COMMUTER_LIST = ListShape.of(ObjectShape.of(
            Key.of("from", Shapes.NAME, "The region where they live").required(),
            Key.of("to", Shapes.NAME, "The region where they spend the day").required(),
            Key.of("people", PEOPLE, "How many they are").required()));

    public static final ObjectShape STRUCTURE = ObjectShape.of(
            Key.of(
                    "groups",
                    ListShape.nonEmpty(ObjectShape.of(
                            NAME,
                            Key.of("people", PEOPLE, "Its people; needed unless every region lists its own by group"))),
                    "Ages or other groups: each `{name, people}`"),
            Key.of(
                    "contacts",
                    either(JsonNode::isObject, new MapShape(MATRIX), MATRIX),
                    "Row a, column b is how many people of group b one person of group a meets in a day: one matrix, or name → matrix for layers that add up. The layer `school` brings the parameter `schoolContacts`"),
            Key.of(
                    "regions",
                    ListShape.nonEmpty(ObjectShape.of(
                            NAME,
                            Key.of(
                                            "people",
                                            either(JsonNode::isArray, BY_GROUP, PEOPLE),
                                            "A list by group, or a total that is shared as the groups' people are")
                                    .required())),
                    "Each `{name, people}`. They bring the parameter `commutingFactor`"),
            Key.of(
                    "commuters",
                    either(raw -> raw.path(0).isObject(), COMMUTER_LIST, COMMUTER_MATRIX),
                    "Row r, column s is the people who live in region r and spend the day in s; or a list of `{from, to, people}`"),
            Key.of("timeAway", Range.SHARE, "The share of contacts that are made by day")
                    .byDefault(0.5));

    public static final Key KEY =
            Key.of("structure", STRUCTURE, "Groups and regions, in place of one well-mixed population");

    private StructureShape() {}

    /** A key {@code in}. One name may stand for a list of one. */
    public static Key in(@Nullable Structure structure, String meaning) {
        ListShape names = ListShape.nonEmpty(Shapes.of(Shapes.NAME.schema(), (raw, path, faults) -> {
            JsonNode name = Shapes.NAME.read(raw, path, faults);
            if (name != null && structure != null && !structure.places().has(name.asText())) {
                faults.add(path, ErrorCode.UNKNOWN_VALUE, structure.places().unknown(name.asText()));
                return null;
            }
            return name;
        }));
        return Key.of(
                "in",
                needing(structure, names.schema(), (raw, path, faults) -> names.read(listed(raw), path, faults)),
                meaning);
    }

    /** A key {@code each}. */
    public static Key each(@Nullable Structure structure, String meaning) {
        Choice<String> region = Choice.of("region");
        return Key.of("each", needing(structure, region.schema(), region::read), meaning);
    }

    /** The names in a canonical object's {@code in}; none if it has none. */
    public static List<String> namesIn(JsonNode object) {
        return object.path("in").valueStream().map(JsonNode::asText).toList();
    }

    public static JsonNode listed(JsonNode raw) {
        return raw.isValueNode() ? Json.array().add(raw) : raw;
    }

    /** A value that means nothing without a structure. */
    public static Shape needing(@Nullable Structure structure, ObjectNode schema, Shapes.Reader reader) {
        return Shapes.of(
                schema,
                structure != null
                        ? reader
                        : (raw, path, faults) -> {
                            faults.add(
                                    path,
                                    ErrorCode.MISSING,
                                    "needs a \"structure\" in the request, with groups or regions");
                            return null;
                        });
    }

    private static Shape either(Predicate<JsonNode> isFirst, Shape first, Shape second) {
        return Shapes.of(
                Shapes.anyOf(List.of(first, second)),
                (raw, path, faults) -> (isFirst.test(raw) ? first : second).read(raw, path, faults));
    }
}
