package io.epistream.cli.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.observed.CaseFile;
import io.epistream.cli.observed.NotesByLocation;
import io.epistream.cli.observed.Series;
import io.epistream.cli.structure.Populations;
import io.epistream.cli.table.Source;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.RequestEditor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Fills in a request's counts from a file, or makes a request for each of the file's locations. */
final class ObservedFile {
    static final String POPULATION = "/parameters/population";

    private final Path file;
    private final ObservedOptions flags;
    private final LocationOptions locations;
    /** Standard input can be read only once. */
    private @Nullable Source source;

    ObservedFile(Path file, ObservedOptions flags, LocationOptions locations) {
        this.file = file;
        this.flags = flags;
        this.locations = locations;
    }

    /**
     * @param origin where the request came from
     * @param cut gives the part of a series to use
     */
    List<RequestText> fillIn(RequestEditor request, String origin, UnaryOperator<Series> cut, Consumer<String> notes) {
        ObservedSlot slot = new ObservedSlot(request, flags);
        String name = UserFile.name(file);
        source = source == null ? UserFile.source(file) : source;
        if (!locations.isGiven()) {
            slot.fill(request, cut.apply(CaseFile.read(name, source, slot.choices(), notes)), name, notes);
            return List.of(new RequestText(origin, request.toString()));
        }
        refuseWhatIsOnePlaces(request);
        Map<String, Series> all =
                CaseFile.readEach(name, source, slot.choices(), locations.column(), locations.except(), notes);
        Map<String, Populations.Place> places = locations.placesOf(all.keySet(), flags.tables(), notes);
        NotesByLocation said = new NotesByLocation();
        List<RequestText> requests = new ArrayList<>();
        all.forEach((location, counts) -> {
            RequestEditor own = copyFor(location, requireNonNull(places.get(location)), request);
            slot.fill(own, cut.apply(counts), name, said.of(location));
            requests.add(new RequestText(origin + ", location " + location, own.toString()));
        });
        said.lines(all.size()).forEach(notes);
        return requests;
    }

    private static void refuseWhatIsOnePlaces(RequestEditor request) {
        if (!Json.isAbsent(request.get("/structure"))) {
            throw new IllegalArgumentException(
                    "--each gives each request a population, but this one has its people in a structure; leave that out");
        }
        JsonNode observed = request.get("/study/observed");
        if (observed.isArray() && observed.size() > 1) {
            throw new IllegalArgumentException(
                    "--each fills in one series, so every location would get the same counts in the others; leave those out");
        }
    }

    private static RequestEditor copyFor(String location, Populations.Place place, RequestEditor request) {
        RequestEditor own = requireNonNull(RequestEditor.open(request.toString()));
        JsonNode id = request.get("/id");
        own.set("/id", Json.text(Json.isAbsent(id) ? location : id.asText() + "-" + location));
        own.set(POPULATION, Json.number(place.people()));
        own.set("/labels/location", Json.text(location));
        if (place.name() != null) {
            own.set("/labels/locationName", Json.text(place.name()));
        }
        return own;
    }
}
