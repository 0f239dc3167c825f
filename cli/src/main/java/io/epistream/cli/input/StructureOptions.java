package io.epistream.cli.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.cli.structure.Census;
import io.epistream.cli.structure.Commuters;
import io.epistream.cli.structure.Matrix;
import io.epistream.cli.structure.PeopleTable;
import io.epistream.cli.structure.Roster;
import io.epistream.cli.structure.Sheet;
import io.epistream.cli.structure.StructureJson;
import io.epistream.cli.table.TableFile;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.worker.settings.UsageError;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Fills in a request's structure from files. */
final class StructureOptions {
    private static final Pattern LAYER = Pattern.compile("([^=/]+)=(.+)");
    private static final Pattern SHEET = Pattern.compile("(?i)(.+\\.xlsx)#(.+)");

    @CommandLine.Option(
            names = "--groups",
            paramLabel = "FILE",
            description = "A table of people by group, as CSV or .xlsx")
    private @Nullable String groupsFile;

    @CommandLine.Option(names = "--regions", paramLabel = "FILE", description = "A table of people by region")
    private @Nullable String regionsFile;

    @CommandLine.Option(
            names = "--people",
            paramLabel = "FILE",
            description = "A table of people by both region and group")
    private @Nullable String censusFile;

    @CommandLine.Option(
            names = "--contacts",
            paramLabel = "[LAYER=]FILE",
            description = "A contact matrix, whose rows are the people who meet; may be repeated for named layers")
    private List<String> contacts = new ArrayList<>();

    @CommandLine.Option(
            names = "--weight",
            paramLabel = "LAYER=NUMBER",
            description = "Multiplies a layer of contacts; may be repeated")
    private Map<String, BigDecimal> weights = new LinkedHashMap<>();

    @CommandLine.Option(
            names = "--commuters",
            paramLabel = "FILE",
            description = "A matrix whose rows are the home regions, or a list of from, to and people")
    private @Nullable String commutersFile;

    @CommandLine.Option(
            names = "--group-names",
            paramLabel = "NAME",
            split = ",",
            description = "New names for the groups of a table, in its order")
    private List<String> groupNames = new ArrayList<>();

    @CommandLine.Option(
            names = "--group-column",
            paramLabel = "NAME",
            description = "The column that names the groups, by name or by number from 1")
    private @Nullable String groupColumn;

    @CommandLine.Option(
            names = "--region-column",
            paramLabel = "NAME",
            description = "The column that names the regions")
    private @Nullable String regionColumn;

    @CommandLine.Option(
            names = "--people-column",
            paramLabel = "NAME",
            description = "The column that counts the people")
    private @Nullable String peopleColumn;

    /** Each file is read once, however many requests there are. */
    private final Map<String, Sheet> sheets = new HashMap<>();

    boolean isGiven() {
        return !contacts.isEmpty()
                || Stream.of(groupsFile, regionsFile, censusFile, commutersFile).anyMatch(Objects::nonNull);
    }

    void checkUsage() {
        if (censusFile != null && (groupsFile != null || regionsFile != null)) {
            throw new UsageError("--people gives both the groups and the regions; leave out --groups and --regions");
        }
        if (censusFile == null && groupsFile == null && (groupColumn != null || !groupNames.isEmpty())) {
            throw new UsageError(
                    "--group-names and --group-column describe a table; name it with --groups or --people");
        }
        if (censusFile == null
                && regionsFile == null
                && (regionColumn != null || (peopleColumn != null && groupsFile == null))) {
            throw new UsageError(
                    "--region-column and --people-column describe a table; name it with --regions or --people");
        }
        Map<String, String> layers = layers();
        for (Map.Entry<String, BigDecimal> weight : weights.entrySet()) {
            if (!layers.containsKey(weight.getKey())) {
                throw new UsageError(
                        "--weight names %s, but no --contacts LAYER=FILE does".formatted(Text.quote(weight.getKey())));
            }
            if (weight.getValue().signum() < 0) {
                throw new UsageError("the --weight of " + Text.quote(weight.getKey()) + " is negative");
            }
        }
    }

    /** Name → file. A lone matrix may have the empty name. */
    private Map<String, String> layers() {
        Map<String, String> layers = new LinkedHashMap<>();
        for (String given : contacts) {
            Matcher layer = LAYER.matcher(given);
            boolean isNamed = layer.matches();
            if (layers.put(isNamed ? layer.group(1) : "", isNamed ? layer.group(2) : given) != null
                    || (!isNamed && contacts.size() > 1)) {
                throw new UsageError(
                        "each of several --contacts needs a name of its own, as in --contacts school=school.csv");
            }
        }
        return layers;
    }

    void fillIn(RequestEditor request, TableOptions tables, Consumer<String> notes) {
        if (!isGiven()) {
            return;
        }
        Function<String, Sheet> open = file -> sheets.computeIfAbsent(file, name -> open(name, tables, notes));
        PeopleTable.Columns columns = new PeopleTable.Columns(groupColumn, regionColumn, peopleColumn);
        Census census = censusFile == null ? null : Census.read(open.apply(censusFile), columns);
        Roster groups = census != null
                ? census.groups()
                : groupsFile == null ? null : PeopleTable.ofGroups(open.apply(groupsFile), columns);
        Roster regions = census != null
                ? census.regions()
                : regionsFile == null ? null : PeopleTable.ofRegions(open.apply(regionsFile), columns);
        if (groups != null) {
            groups = groupNames.isEmpty()
                    ? groups
                    : groups.renamed(groupNames.stream().map(String::strip).toList());
            boolean keepsLists = regions == null
                    && request.get("/structure/regions")
                            .valueStream()
                            .anyMatch(region -> region.path("people").isArray());
            checkOrder(
                    request,
                    groups,
                    keepsLists || (contacts.isEmpty() && !Json.isAbsent(request.get("/structure/contacts"))));
            request.set("/structure/groups", StructureJson.of(groups));
        }
        if (regions != null) {
            checkOrder(
                    request,
                    regions,
                    commutersFile == null
                            && request.get("/structure/commuters").path(0).isArray());
            request.set(
                    "/structure/regions", census == null ? StructureJson.of(regions) : StructureJson.regionsOf(census));
        }
        if (!contacts.isEmpty()) {
            request.set(
                    "/structure/contacts",
                    contactsOf(groups != null ? groups : own(request, "group", "--contacts"), open));
        }
        if (commutersFile != null) {
            Roster homes = regions != null ? regions : own(request, "region", "--commuters");
            request.set(
                    "/structure/commuters",
                    StructureJson.commuters(Commuters.read(open.apply(commutersFile), homes), homes));
        }
    }

    private JsonNode contactsOf(Roster groups, Function<String, Sheet> open) {
        ObjectNode matrices = Json.object();
        layers().forEach((name, file) -> matrices.set(
                name,
                StructureJson.matrix(
                        Matrix.ofContacts(open.apply(file), groups), weights.getOrDefault(name, BigDecimal.ONE))));
        return matrices.has("") ? matrices.path("") : matrices;
    }

    /** Numbers that stay in the request go by place, and would silently pass to other names. */
    private static void checkOrder(RequestEditor request, Roster read, boolean keepsNumbers) {
        Roster own = StructureJson.roster(read.kind(), request.get("/structure/" + read.kind() + "s"));
        if (keepsNumbers && own != null && !own.names().equals(read.names())) {
            throw new IllegalArgumentException(
                    "its structure has numbers in the order of its own %ss, which the %s don't follow; take them out, or give them as files too"
                            .formatted(read.kind(), read));
        }
    }

    private static Roster own(RequestEditor request, String kind, String flag) {
        Roster own = StructureJson.roster(kind, request.get("/structure/" + kind + "s"));
        if (own == null) {
            throw new IllegalArgumentException(
                    "%s needs %ss, and the request has none; add --%ss or --people".formatted(flag, kind, kind));
        }
        return own;
    }

    private static Sheet open(String given, TableOptions tables, Consumer<String> notes) {
        Matcher named = SHEET.matcher(given);
        boolean namesSheet = named.matches();
        Path file = Path.of(namesSheet ? named.group(1) : given);
        String sheet = namesSheet ? named.group(2) : given.matches("(?i).*\\.xlsx") ? tables.sheet() : null;
        return new Sheet(
                namesSheet ? given : UserFile.name(file),
                UserFile.source(file),
                new TableFile.Choices(tables.encoding(), sheet),
                tables.decimalMark(),
                notes);
    }
}
