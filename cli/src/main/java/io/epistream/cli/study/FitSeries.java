package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Curves;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.structure.StructureShape;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Observed;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit's series of counts, each with the curve of the people whom it counts. */
final class FitSeries {
    private static final int MOST_DRAWN = 60;

    private final List<Observed> all;
    private final JsonNode written;
    private final Curves curves;
    private final Terms terms;
    private final double share;

    FitSeries(Summary summary, Curves curves, Terms terms, double share) {
        all = Observed.ofEcho(summary.request(), terms.model());
        written = summary.request().at("/study/observed");
        this.curves = curves;
        this.terms = terms;
        this.share = share;
    }

    /** The only series, if it counts everyone. */
    Optional<Observed> lone() {
        return all.size() == 1 && all.get(0).in() == null ? Optional.of(all.get(0)) : Optional.empty();
    }

    Stream<Chart> charts() {
        return IntStream.range(0, all.size())
                .mapToObj(this::drawn)
                .flatMap(Optional::stream)
                .limit(MOST_DRAWN)
                .flatMap(series -> series.charts(share));
    }

    /** Shows which series the fit misses. A lone one needs no table. */
    Stream<Table> table() {
        return lone().isPresent()
                ? Stream.empty()
                : Stream.of(new Table(
                        "The series",
                        List.of("Series", "Counts", "Mean count", "Mean fitted"),
                        IntStream.range(0, all.size()).mapToObj(this::cells).toList()));
    }

    private List<String> cells(int place) {
        Observed series = all.get(place);
        List<Count> counts = series.counts();
        return List.of(
                terms.words(series.field().key()) + where(place),
                Text.count(counts.size()),
                Figures.of(counts.stream().mapToDouble(Count::value).average().orElse(Double.NaN)),
                drawn(place)
                        .flatMap(drawn -> drawn.expected(share))
                        .map(daily -> Figures.of(counts.stream()
                                .mapToDouble(count -> series.fold(daily, count))
                                .average()
                                .orElse(Double.NaN)))
                        .orElse("no curve; ask for its days in output.by and output.fields"));
    }

    private Optional<FitCharts> drawn(int place) {
        Observed series = all.get(place);
        Selection in = series.in();
        Optional<Line> line = in == null
                ? curves.whole().stream().findFirst()
                : curves.covering(in, requireNonNull(terms.model().structure()));
        return line.map(curve -> new FitCharts(series, where(place), curve, terms));
    }

    private String where(int place) {
        List<String> names = StructureShape.namesIn(written.isArray() ? written.path(place) : written);
        return names.isEmpty() ? "" : " in " + Text.shorten(String.join(", ", names), 60);
    }
}
