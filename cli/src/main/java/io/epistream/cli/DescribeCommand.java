package io.epistream.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.format.TextTable;
import io.epistream.cli.input.RequestFile;
import io.epistream.cli.input.RequestText;
import io.epistream.cli.input.UserFile;
import io.epistream.cli.view.Table;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.Reading;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.schema.Reference;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.study.StudyTypes;
import io.epistream.worker.settings.UsageError;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code describe} command. */
@Command(name = "describe", header = "List a model's parameters and fields, or a study's keys")
final class DescribeCommand implements Runnable {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Parameters(
            arity = "0..1",
            paramLabel = "NAME",
            completionCandidates = Subjects.class,
            description = "${COMPLETION-CANDIDATES}, or a request's file for the model that it runs")
    private @Nullable String name;

    @CommandLine.Option(
            names = "--definition",
            description = "Prints the model as a request with a definition, to start your own from")
    private boolean asDefinition;

    private record Subject(
            String name,
            String meaning,
            Supplier<List<Reference.Table>> tables,
            @Nullable Definition definition) {
        static Subject of(ModelSpec model) {
            return new Subject(model.name(), model.meaning(), () -> Reference.of(model), model.definition());
        }
    }

    static final class Subjects implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return subjects().stream().map(Subject::name).iterator();
        }
    }

    private static List<Subject> subjects() {
        List<Subject> subjects = new ArrayList<>();
        Models.all().forEach(model -> subjects.add(Subject.of(model)));
        StudyTypes.ALL.forEach(
                study -> subjects.add(new Subject(study.name(), study.meaning(), () -> Reference.of(study), null)));
        subjects.add(new Subject(
                "messages",
                "The keys of requests and summaries, their codes and their headers",
                Reference::ofMessages,
                null));
        return subjects;
    }

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        if (name == null) {
            out.println("Name one of these, as in `epistream describe flexible`:\n");
            print(
                    new Table(
                            "",
                            List.of(),
                            subjects().stream()
                                    .map(subject -> List.of(subject.name(), subject.meaning()))
                                    .toList()),
                    out);
            return;
        }
        for (Subject subject : subjectsNamed(name)) {
            if (asDefinition) {
                printDefinition(subject, out);
                continue;
            }
            out.println(subject.meaning());
            for (Reference.Table table : subject.tables().get()) {
                out.println("\n" + table.title());
                print(new Table("", List.of(), table.rows()), out);
            }
        }
    }

    private static List<Subject> subjectsNamed(String name) {
        Faults faults = new Faults();
        Subject subject = Choice.of(subjects(), Subject::name).choose(Json.text(name), "", faults);
        if (subject != null) {
            return List.of(subject);
        }
        if (!name.matches("-|.*[./].*") && !Files.exists(Path.of(name))) {
            throw new UsageError(faults.problems().get(0).message());
        }
        Path file = Path.of(name);
        return RequestFile.split(UserFile.name(file), UserFile.read(file)).stream()
                .map(DescribeCommand::modelOf)
                .toList();
    }

    private static Subject modelOf(RequestText request) {
        Reading reading = new RequestReader(Limits.DEFAULT).read(request.source(), null, request.bytes());
        ModelSpec model = reading.model();
        if (model == null || model.equals(Custom.SPEC)) {
            throw new UsageError(request.source() + " has no sound model: "
                    + reading.problems().get(0));
        }
        return Subject.of(model);
    }

    /** A line for each parameter, compartment and flow, as one would write them. */
    private static void printDefinition(Subject subject, PrintWriter out) {
        Definition definition = subject.definition();
        if (definition == null) {
            throw new UsageError(subject.name() + " is no definition; try `epistream describe seir --definition`");
        }
        String keys = definition
                .json()
                .propertyStream()
                .map(entry -> "    " + Json.text(entry.getKey()) + ": " + linesOf(entry.getValue()))
                .collect(Collectors.joining(",\n"));
        ("{\n  \"model\": \"custom\",\n  \"definition\": {\n" + keys + "\n  }\n}")
                .lines()
                .map(Text::printable)
                .forEach(out::println);
    }

    private static String linesOf(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream()
                    .map(JsonNode::toString)
                    .collect(Collectors.joining(",\n      ", "[\n      ", "\n    ]"));
        }
        return value.isEmpty()
                ? value.toString()
                : value.propertyStream()
                        .map(entry -> Json.text(entry.getKey()) + ": " + entry.getValue())
                        .collect(Collectors.joining(",\n      ", "{\n      ", "\n    }"));
    }

    private static void print(Table table, PrintWriter out) {
        List<List<String>> plain = table.rows().stream()
                .map(row -> row.stream().map(cell -> cell.replace("`", "")).toList())
                .toList();
        TextTable.lines(new Table("", List.of(), plain)).forEach(line -> out.println("  " + line));
    }
}
