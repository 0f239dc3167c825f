package io.epistream.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.schema.AsyncApi;
import io.epistream.protocol.schema.JsonSchemas;
import io.epistream.protocol.schema.Reference;
import io.epistream.protocol.study.StudyTypes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Fails when a generated page is stale. {@code mvn test -Depistream.rewrite} writes them afresh. */
class GeneratedDocsTest {
    private static final String MARKER =
            "<!-- GeneratedDocsTest writes the rest of this page: mvn test -Depistream.rewrite -->\n";

    @Test
    void theSchemasAreThoseOfTheCode() throws IOException {
        for (Map.Entry<String, ObjectNode> schema : JsonSchemas.all().entrySet()) {
            check(
                    "schemas/" + schema.getKey() + ".schema.json",
                    schema.getValue().toPrettyString().replace("\r", "") + "\n");
        }
        check("schemas/asyncapi.json", AsyncApi.document().toPrettyString().replace("\r", "") + "\n");
    }

    @Test
    void theReferenceIsThatOfTheCode() throws IOException {
        StringBuilder page = new StringBuilder();
        Models.all()
                .forEach(model -> page.append(
                        section("Model `" + model.name() + "`", model.meaning() + ".", Reference.of(model))));
        StudyTypes.ALL.forEach(study ->
                page.append(section("Study `" + study.name() + "`", study.meaning() + ".", Reference.of(study))));
        checkEnd(
                "reference.md",
                page
                        + section(
                                "Messages",
                                "[The protocol](protocol.md) explains how these fit together.",
                                Reference.ofMessages()));
    }

    @Test
    void theValidationPageHasTodaysFigures() throws IOException {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("Case", "Source", "Printed → computed, where they differ")));
        List<PaperFiguresTest.Figure> all = new ArrayList<>();
        for (JsonNode published : Requests.resource("paper-figures.json")) {
            List<PaperFiguresTest.Figure> figures = PaperFiguresTest.figuresOf(published);
            all.addAll(figures);
            rows.add(List.of(
                    published.path("name").asText(),
                    published.path("source").asText(),
                    figures.stream().map(GeneratedDocsTest::describe).collect(Collectors.joining("; "))));
        }
        Map<Long, Long> byMiss = all.stream()
                .collect(Collectors.groupingBy(
                        figure -> Math.max(
                                0, Math.max(figure.low() - figure.computed(), figure.computed() - figure.high())),
                        TreeMap::new,
                        Collectors.counting()));
        String tally = byMiss.entrySet().stream()
                .map(miss -> miss.getValue() + (miss.getKey() == 0 ? " met exactly" : " off by " + miss.getKey()))
                .collect(Collectors.joining(", "));
        JsonNode japan = Requests.run(Requests.example("papers/japan-target-rate"))
                .summary()
                .outcome();
        List<List<String>> doses = List.of(
                List.of("Japan under the Delta variant", "Printed", "Computed"),
                List.of(
                        "Second doses needed",
                        "75.54 million",
                        Text.count(japan.path("targetDose2").asLong())),
                List.of(
                        "Target rate",
                        "0.6295",
                        String.format(
                                Locale.ROOT,
                                "%.6f",
                                japan.path("targetDose2Rate").asDouble())));
        checkEnd(
                "validation.md",
                "\n## Printed against computed\n\n%s\nOhmori's papers give %d figures in %d cases here: %s.\n\n%s"
                        .formatted(table(doses), all.size(), rows.size() - 1, tally, table(rows)));
    }

    private static String describe(PaperFiguresTest.Figure figure) {
        String printed =
                Text.count(figure.low()) + (figure.high() == figure.low() ? "" : "–" + Text.count(figure.high()));
        String computed = Text.count(figure.computed());
        return figure.name() + " " + printed + (printed.equals(computed) ? "" : " → " + computed);
    }

    private static String section(String title, String lead, List<Reference.Table> tables) {
        return "\n## " + title + "\n\n" + lead + "\n"
                + tables.stream()
                        .map(table -> "\n### " + table.title() + "\n\n" + table(table.rows()))
                        .collect(Collectors.joining());
    }

    private static String table(List<List<String>> rows) {
        List<String> lines = new ArrayList<>(rows.stream()
                .map(row -> "| " + String.join(" | ", row) + " |\n")
                .toList());
        lines.add(1, "|" + "---|".repeat(rows.get(0).size()) + "\n");
        return String.join("", lines);
    }

    private static void checkEnd(String page, String generated) throws IOException {
        String text = Files.readString(Requests.ROOT.resolve("docs/" + page));
        assertThat(text).contains(MARKER);
        check(page, text.substring(0, text.indexOf(MARKER)) + MARKER + generated);
    }

    private static void check(String page, String expected) throws IOException {
        Path file = Requests.ROOT.resolve("docs/" + page);
        if (System.getProperty("epistream.rewrite") != null) {
            Files.writeString(file, expected);
        }
        assertThat(Files.readString(file))
                .as("docs/%s is stale; run mvn test -Depistream.rewrite", page)
                .isEqualTo(expected);
    }
}
