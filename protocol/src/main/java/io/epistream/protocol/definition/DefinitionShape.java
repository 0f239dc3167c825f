package io.epistream.protocol.definition;

import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.List;

/** The declaration of a request's {@code definition}. */
public final class DefinitionShape {
    private static final Range NUMBER = Range.ANY.orPercent();

    private static final Shape EXPRESSION = Shapes.of(
            Shapes.anyOf(List.of(
                    Range.ANY, Shapes.described(Shapes.type("string").put("maxLength", ExpressionParser.LONGEST)))),
            (raw, path, faults) -> {
                if (raw.isNumber() || raw.isTextual()) {
                    return raw.isTextual() ? raw : Range.ANY.read(raw, path, faults);
                }
                Shapes.wrongType("a number, or an expression in quotes", raw, path, faults);
                return null;
            });

    private static final ObjectShape DESCRIBED_PARAMETER = ObjectShape.of(
            Key.of("default", NUMBER, "Its value unless the request gives one").required(),
            Key.of("min", NUMBER, "The lowest value that it takes"),
            Key.of("max", NUMBER, "The highest value that it takes"),
            Key.of("meaning", Shapes.NAME, "What it is, for `describe`"));

    private static final Shape PARAMETER = Shapes.of(
            Shapes.anyOf(List.of(NUMBER, DESCRIBED_PARAMETER)),
            (raw, path, faults) -> (raw.isObject() ? DESCRIBED_PARAMETER : NUMBER).read(raw, path, faults));

    public static final ObjectShape FLOW = ObjectShape.of(
            Key.of("name", Shapes.NAME, "The daily field that counts it. Flows with one name add up"),
            Key.of("from", Shapes.NAME, "The compartment that people leave; without it they arrive from outside"),
            Key.of("to", Shapes.NAME, "The compartment that they enter; without it they leave the model"),
            Key.of("rate", EXPRESSION, "The rate a day for each person in `from`; without `from`, people a day")
                    .required());

    public static final ObjectShape SHAPE = ObjectShape.of(
            Key.of("parameters", new MapShape(PARAMETER), "Name → default, or `{default, min, max, meaning}`"),
            Key.of(
                            "compartments",
                            new MapShape(EXPRESSION),
                            "Name → its people at the start: a number, or an expression in the parameters")
                    .required(),
            Key.of("flows", ListShape.nonEmpty(FLOW), "How people move: each `{name, from, to, rate}`")
                    .required(),
            Key.of("fields", new MapShape(EXPRESSION), "Name → an expression, sent as a daily stock"),
            Key.of(
                    "basicReproductionNumber",
                    EXPRESSION,
                    "An expression in the parameters, for the outcome of that name, which is null without it"));

    public static final Key KEY = Key.of(
                    "definition", SHAPE, "With `\"model\": \"custom\"`, the model's compartments and flows")
            .required();

    private DefinitionShape() {}
}
