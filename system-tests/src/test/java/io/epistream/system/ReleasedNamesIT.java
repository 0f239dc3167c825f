package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.Main;
import io.epistream.protocol.json.Json;
import io.epistream.system.support.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every name that release 0.1.0 gave its users is still there. {@link UpgradeIT} holds its metrics and routes. */
class ReleasedNamesIT {
    private static final Pattern FLAG = Pattern.compile("(?m)^ {2,6}(?:(-\\w), )?(--[\\w-]+)(=?)");

    @AutoClose
    private static URLClassLoader released;

    @BeforeAll
    static void load() throws IOException {
        Released.require();
        List<URL> jars = new ArrayList<>();
        for (Path jar : Released.jarsIn(Released.HOME)) {
            jars.add(jar.toUri().toURL());
        }
        released = new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo", "run", "validate", "describe", "submit", "results", "dev", "worker", "completion"})
    void everyFlag(String command) throws ReflectiveOperationException {
        assertThat(flagsOf(Main.class, command))
                .containsAll(flagsOf(released.loadClass(Main.class.getName()), command))
                .contains("-h --help");
    }

    /** With its short name, and whether it takes a value. */
    private static List<String> flagsOf(Class<?> main, String command) throws ReflectiveOperationException {
        ByteArrayOutputStream help = new ByteArrayOutputStream();
        main.getMethod("run", String[].class, OutputStream.class, OutputStream.class)
                .invoke(null, new String[] {command, "--help"}, help, help);
        List<String> flags = FLAG.matcher(help.toString(UTF_8))
                .results()
                .flatMap(flag -> Stream.concat(
                        Stream.of(flag.group(2) + flag.group(3)),
                        Stream.ofNullable(flag.group(1)).map(letter -> letter + " " + flag.group(2))))
                .toList();
        assertThat(flags).as(help::toString).isNotEmpty();
        return flags;
    }

    /** The types that its docs/clients.md lists. A member keeps its exact signature, so compiled classes still link. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "protocol.Summary",
                "protocol.Day",
                "protocol.Run",
                "protocol.Results",
                "protocol.Status",
                "protocol.Problem",
                "protocol.Warning",
                "protocol.Topics",
                "protocol.client.EpistreamClient",
                "protocol.client.ScenarioRequest",
                "protocol.client.Submission",
                "protocol.client.EpistreamException",
                "protocol.model.Flexible",
                "protocol.model.Sirvvd",
                "protocol.model.FlexibleField",
                "protocol.model.SirvvdField",
                "simulation.Epistream"
            })
    void everyPublicJavaMember(String type) throws ClassNotFoundException {
        String name = "io.epistream." + type;
        // Of the models' declarations, only the constants are public API.
        boolean onlyConstants = type.startsWith("protocol.model");
        assertThat(membersOf(Class.forName(name), onlyConstants).toList())
                .isNotEmpty()
                .containsAll(membersOf(released.loadClass(name), onlyConstants).toList());
    }

    private static Stream<String> membersOf(Class<?> type, boolean onlyConstants) {
        Stream<Executable> calls = onlyConstants
                ? Stream.of()
                : Stream.concat(Stream.of(type.getConstructors()), Stream.<Method>of(type.getMethods()));
        return Stream.of(
                        Stream.of(type.getFields()).map(Field::toGenericString),
                        calls.map(call -> call.toGenericString().replace("synchronized ", "")),
                        Stream.of(type.getDeclaredClasses())
                                .filter(nested -> Modifier.isPublic(nested.getModifiers()))
                                .flatMap(nested -> membersOf(nested, onlyConstants)))
                .flatMap(members -> members);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"request.schema", "daily.schema", "series.schema", "run.schema", "summary.schema", "asyncapi"})
    void everySchemaKeyAndValue(String name) throws IOException {
        String file = "docs/schemas/" + name + ".json";
        Set<String> lost = namesIn(Released.SOURCE.resolve(file));
        assertThat(lost).hasSizeGreaterThan(5);
        lost.removeAll(namesIn(Program.ROOT.resolve(file)));
        assertThat(lost).isEmpty();
    }

    private static Set<String> namesIn(Path file) throws IOException {
        JsonNode root = Json.parse(Files.readAllBytes(file));
        Set<String> names = new TreeSet<>();
        collect(root, root, "", List.of(), names);
        return names;
    }

    /** Each key by its path in a message, and each value that is listed for it, however the schema is laid out. */
    private static void collect(JsonNode root, JsonNode schema, String path, List<String> entered, Set<String> names) {
        if (schema.isArray()) {
            schema.forEach(each -> collect(root, each, path, entered, names));
        }
        schema.forEachEntry((keyword, value) -> {
            switch (keyword) {
                case "properties", "channels" ->
                    value.forEachEntry((key, inner) -> {
                        names.add(path + "/" + key);
                        collect(root, inner, path + "/" + key, entered, names);
                    });
                case "enum", "examples" -> value.forEach(each -> names.add(path + " = " + each));
                case "const", "address" -> names.add(path + " = " + value);
                case "$ref" -> {
                    String target = value.asText();
                    if (target.startsWith("#") && !entered.contains(target)) {
                        List<String> deeper = Stream.concat(entered.stream(), Stream.of(target))
                                .toList();
                        collect(root, root.at(target.substring(1)), path, deeper, names);
                    }
                }
                case "definitions", "components", "default", "not" -> {}
                default -> collect(root, value, path, entered, names);
            }
        });
    }
}
