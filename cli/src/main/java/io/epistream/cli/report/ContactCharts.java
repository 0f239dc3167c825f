package io.epistream.cli.report;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.structure.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A structure's contact matrix, and its layers. */
final class ContactCharts {
    private static final int MOST_LAYERS = 7;

    private ContactCharts() {}

    static Stream<Chart> of(Summary summary) {
        Structure structure = summary.status() == Status.SUCCEEDED
                        && summary.request().path("structure").hasNonNull("contacts")
                ? new Terms(summary).model().structure()
                : null;
        if (structure == null || structure.places().groups().size() < 2) {
            return Stream.empty();
        }
        List<String> groups =
                structure.places().groups().stream().map(Text::printable).toList();
        List<Structure.Layer> layers = structure.layers();
        return Stream.concat(
                Stream.of(chart(
                        "Contacts a day" + (layers.size() > 1 ? ", all " + layers.size() + " layers" : ""),
                        groups,
                        layers)),
                layers.stream()
                        .limit(layers.size() > 1 ? MOST_LAYERS : 0)
                        .map(layer -> chart("Contacts a day: " + layer.name(), groups, List.of(layer))));
    }

    private static Chart chart(String title, List<String> groups, List<Structure.Layer> layers) {
        int size = groups.size();
        double[] cells = IntStream.range(0, size * size)
                .mapToDouble(i -> layers.stream()
                        .mapToDouble(layer -> layer.contacts()[i / size][i % size])
                        .sum())
                .toArray();
        Chart chart = Chart.ofCells(title, "Those met", groups, "One person of", groups)
                .add("Contacts", cells)
                .halved();
        chart.whiskers(
                new double[] {0}, new double[] {Arrays.stream(cells).max().orElse(0)});
        return chart;
    }
}
