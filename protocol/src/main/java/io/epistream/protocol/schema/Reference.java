package io.epistream.protocol.schema;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.DefinitionShape;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.kafka.ResultHeader;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.model.Option;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.request.RequestShape;
import io.epistream.protocol.scenario.Signals;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.structure.StructureShape;
import io.epistream.protocol.study.Distribution;
import io.epistream.protocol.study.StudyType;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The declarations as tables, for the reference page and the {@code describe} command. */
public final class Reference {
    /** The first row is the header. Cells may hold Markdown code spans. */
    public record Table(String title, List<List<String>> rows) {}

    private Reference() {}

    public static List<Table> of(ModelSpec model) {
        Stream<List<String>> parameters = model.parameters().stream()
                .map(parameter -> List.of(
                        code(parameter.name()),
                        String.join(", ", parameter.symbols()),
                        Double.isNaN(parameter.byDefault()) ? "null" : Text.number(parameter.byDefault()),
                        (parameter.range().isWhole() ? "whole, " : "")
                                + parameter.range().bounds(),
                        switch (parameter.kind()) {
                            case INITIAL -> "no";
                            case LEVEL -> "schedule, intervention";
                            case PERIOD -> "schedule";
                            case RUNNING_TOTAL -> "schedule, never falling";
                        },
                        parameter.meaning()));
        Stream<List<String>> fields = model.fields().stream()
                .map(Field::declaration)
                .map(field ->
                        List.of(code(field.key()), field.symbol(), field.isDefault() ? "yes" : "", field.meaning()));
        Stream<List<String>> outcomes = ResultShapes.outcome(model).keys().stream()
                .filter(key -> !key.name().endsWith("Date"))
                .map(key -> List.of(code(key.name()), key.meaning()));
        return Stream.of(
                        table("Parameters", parameters, "Name", "Symbol", "Default", "Range", "Can change", "Meaning"),
                        compartmentsOf(model.definition()),
                        flowsOf(model.definition()),
                        keys(
                                "Options",
                                Stream.concat(
                                                model.options().stream().map(Option::key),
                                                Chance.suits(model)
                                                        ? Stream.of(Chance.CHANCE, Chance.SEED)
                                                        : Stream.empty())
                                        .toList()),
                        table("Daily fields", fields, "Name", "Symbol", "By default", "Meaning"),
                        table("Outcome", outcomes, "Name", "Meaning"))
                .filter(table -> table.rows().size() > 1)
                .toList();
    }

    public static List<Table> of(StudyType study) {
        Stream<List<String>> result = new RecordShapes(Shapes.ANY)
                .keysOf(study.result()).stream().map(key -> List.of(code(key.name()), key.meaning()));
        return Stream.of(keys("Keys", study.keys().apply(Models.DEFAULT)), table("Result", result, "Key", "Meaning"))
                .filter(table -> table.rows().size() > 1)
                .toList();
    }

    /** What no one model or study owns. */
    public static List<Table> ofMessages() {
        ObjectShape request = RequestShape.of(Models.DEFAULT).request();
        Stream<List<String>> distributions = Stream.of(Distribution.values())
                .map(distribution -> List.of(
                        code(Names.camelCase(distribution)),
                        distribution.keys().stream()
                                .map(key -> code(key.name()) + (key.isRequired() ? "" : "?"))
                                .collect(Collectors.joining(", "))));
        return List.of(
                table(
                        "Request",
                        Stream.concat(request.keys().stream(), Stream.of(DefinitionShape.KEY))
                                .map(key -> List.of(code(key.name()), key.meaning())),
                        "Key",
                        "Meaning"),
                keys("Output", ((ObjectShape) shapeOf(request, "output")).keys()),
                keys("Intervention", ((ObjectShape) ((ListShape) shapeOf(request, "interventions")).item()).keys()),
                keys(
                        "Condition",
                        ((ObjectShape) shapeOf(
                                        (ObjectShape) ((ListShape) shapeOf(request, "interventions")).item(), "when"))
                                .keys()),
                keys("Signal", Signals.SIGNAL.keys()),
                keys("Structure", StructureShape.STRUCTURE.keys()),
                keys("Definition", DefinitionShape.SHAPE.keys()),
                keys("Flow", DefinitionShape.FLOW.keys()),
                table("Distributions", distributions, "Name", "Keys (? is optional)"),
                table(
                        "Summary",
                        ResultShapes.summary(Shapes.ANY).keys().stream()
                                .map(key -> List.of(code(key.name()), key.meaning())),
                        "Key",
                        "Meaning"),
                keys("Progress", StudyMessages.PROGRESS.keys()),
                keys("Control", StudyMessages.CONTROL.keys()),
                table(
                        "Error codes",
                        Stream.of(ErrorCode.values()).map(error -> List.of(code(error.code()), error.meaning())),
                        "Code",
                        "Meaning"),
                table(
                        "Warning codes",
                        Stream.of(WarningCode.values())
                                .map(warning -> List.of(code(warning.code()), warning.meaning())),
                        "Code",
                        "Meaning"),
                headers("Summary headers", ResultHeader.ofSummaries()),
                headers("Dead-letter headers", ResultHeader.ofDeadLetters()));
    }

    private static Table compartmentsOf(@Nullable Definition definition) {
        return table(
                "Compartments",
                Stream.ofNullable(definition)
                        .flatMap(defined -> defined.compartments().entrySet().stream())
                        .map(entry -> List.of(
                                code(entry.getKey()), code(entry.getValue().text()))),
                "Name",
                "At the start");
    }

    private static Table flowsOf(@Nullable Definition definition) {
        return table(
                "Flows",
                Stream.ofNullable(definition)
                        .flatMap(defined -> defined.flows().stream())
                        .map(flow -> List.of(
                                flow.name() == null ? "" : code(flow.name()),
                                flow.route(),
                                code(flow.rate().text()))),
                "Name",
                "From → to",
                "Rate");
    }

    private static Shape shapeOf(ObjectShape object, String key) {
        return requireNonNull(object.child(key, Json.object())).shape();
    }

    private static Table headers(String title, Set<ResultHeader> headers) {
        return table(
                title,
                headers.stream().map(header -> List.of(code(header.key()), header.meaning())),
                "Header",
                "Value");
    }

    private static Table keys(String title, List<Key> keys) {
        return table(title, keys.stream().map(Reference::row), "Key", "Default", "Meaning");
    }

    private static List<String> row(Key key) {
        String byDefault = key.fallback() == null ? "" : code(key.fallback().toString());
        String choices = key.shape() instanceof Choice<?> choice
                        && choice.names().size() <= 4
                ? ". One of " + choice.names().stream().map(Reference::code).collect(Collectors.joining(", "))
                : "";
        return List.of(code(key.name()), key.isRequired() ? "required" : byDefault, key.meaning() + choices);
    }

    private static Table table(String title, Stream<List<String>> rows, String... header) {
        return new Table(title, Stream.concat(Stream.of(List.of(header)), rows).toList());
    }

    private static String code(String name) {
        return "`" + name + "`";
    }
}
