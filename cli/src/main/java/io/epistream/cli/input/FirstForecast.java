package io.epistream.cli.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.BooleanNode;
import io.epistream.cli.observed.Series;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.worker.settings.UsageError;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** Makes a forecast's request from a file of counts and a population alone. */
public final class FirstForecast {
    private static final String REQUEST = """
            {"id": "forecast", "model": "seir",
             "parameters": {"reproductionNumber": 1.2, "latentPeriod": 2, "infectiousPeriod": 3},
             "signals": {"counts": {"of": "newInfections", "share": 0.05, "delay": {"mean": 6, "sd": 3}}},
             "study": {"type": "forecast", "observed": {"field": "counts"},
                       "free": [{"path": "/signals/counts/share", "min": 0.001, "max": 0.3}]}}""";
    private static final String ASSUMED =
            "the defaults suit a respiratory virus: an seir model with 2 days latent, 3 infectious and lasting immunity"
                    + ", where 0.1% to 30% of infections are counted about 6 days later. --set changes any of it, and --print shows the request";
    /** Earlier seasons cost time, and say little about the next weeks. */
    private static final int WEEKS_USED = 26;

    @CommandLine.Parameters(
            paramLabel = "FILE",
            description = "New cases, admissions or deaths by day or week, as CSV or .xlsx; - is standard input")
    private Path file = Path.of("");

    @CommandLine.Option(names = "--population", paramLabel = "N", description = "How many people the counts come from")
    private @Nullable Double population;

    @Mixin
    private Changes changes = new Changes();

    @Mixin
    private ObservedOptions observed = new ObservedOptions();

    @Mixin
    private LocationOptions locations = new LocationOptions();

    /**
     * One, or one for each location.
     *
     * @param showsBacktest false where nobody would see one, as it takes most of the time
     * @param notes gets what was assumed
     */
    public List<RequestText> requests(boolean showsBacktest, Consumer<String> notes) {
        observed.checkUsage(true, false);
        locations.checkUsage(true);
        if ((population != null) == locations.isGiven()) {
            throw new UsageError(
                    "give either --population N, or for a file of many locations --each COLUMN and --populations FILE");
        }
        if (population != null && !(population >= 1 && Double.isFinite(population))) {
            throw new UsageError("--population takes a number of people, 1 or more");
        }
        RequestEditor request = requireNonNull(RequestEditor.open(REQUEST));
        request.set("/study/backtest", BooleanNode.valueOf(showsBacktest));
        if (population != null) {
            request.set(ObservedFile.POPULATION, Json.number(population));
        }
        try {
            changes.applyTo(request, notes);
            List<RequestText> requests = new ObservedFile(file, observed, locations)
                    .fillIn(request, UserFile.name(file), this::recent, notes);
            notes.accept(changes.isGiven() ? "but for what --set changes, " + ASSUMED : ASSUMED);
            if (!observed.hasFirstDate()) {
                notes.accept("only the last %d weeks of a file are used; --from DATE chooses where to begin"
                        .formatted(WEEKS_USED));
            }
            return requests;
        } catch (IllegalArgumentException noSuchPlace) {
            throw new UsageError(String.valueOf(noSuchPlace.getMessage()));
        }
    }

    private Series recent(Series counts) {
        return observed.hasFirstDate() ? counts : counts.latest(7 * WEEKS_USED);
    }
}
