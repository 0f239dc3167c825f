package io.epistream.cli;

import io.epistream.cli.format.TextTable;
import io.epistream.cli.view.Table;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.schema.Reference;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.study.StudyTypes;
import io.epistream.worker.settings.UsageError;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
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
            description = "${COMPLETION-CANDIDATES}")
    private @Nullable String name;

    private record Subject(String name, String meaning, Supplier<List<Reference.Table>> tables) {}

    static final class Subjects implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return subjects().stream().map(Subject::name).iterator();
        }
    }

    private static List<Subject> subjects() {
        List<Subject> subjects = new ArrayList<>();
        Models.ALL.forEach(
                model -> subjects.add(new Subject(model.name(), model.meaning(), () -> Reference.of(model))));
        StudyTypes.ALL.forEach(
                study -> subjects.add(new Subject(study.name(), study.meaning(), () -> Reference.of(study))));
        subjects.add(new Subject(
                "messages",
                "The keys of requests and summaries, their codes and their headers",
                Reference::ofMessages));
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
        Faults faults = new Faults();
        Subject subject = Choice.of(subjects(), Subject::name).choose(Json.text(name), "", faults);
        if (subject == null) {
            throw new UsageError(faults.problems().get(0).message());
        }
        out.println(subject.meaning());
        for (Reference.Table table : subject.tables().get()) {
            out.println("\n" + table.title());
            print(new Table("", List.of(), table.rows()), out);
        }
    }

    private static void print(Table table, PrintWriter out) {
        List<List<String>> plain = table.rows().stream()
                .map(row -> row.stream().map(cell -> cell.replace("`", "")).toList())
                .toList();
        TextTable.lines(new Table("", List.of(), plain)).forEach(line -> out.println("  " + line));
    }
}
