package io.epistream.cli.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Table;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A definition's compartments and flows as SVG. Each arrow has the numbers of its flows in the table beneath. One that
 * doesn't lead to the next column goes round by a lane of its own, so that none passes behind a box.
 */
final class Diagram {
    /** A larger drawing would be a tangle. */
    private static final int MOST_COMPARTMENTS = 40;

    private static final int MOST_FLOWS = 100;
    private static final int LONGEST_LABEL = 18;
    private static final int WIDTH = 140;
    private static final int HEIGHT = 44;
    private static final int GAP = 84;
    private static final int STUB = 42;
    private static final int ROW = HEIGHT + 2 * STUB + 8;
    private static final int LANE = 22;

    private record Box(int column, int row) {
        int left() {
            return GAP / 2 + column * (WIDTH + GAP);
        }

        int top() {
            return STUB + 4 + row * ROW;
        }
    }

    /** Null is outside the model. */
    private record Route(@Nullable Box from, @Nullable Box to) {
        boolean goesRound() {
            return from != null && to != null && to.column != from.column + 1;
        }
    }

    private final Map<String, Box> boxes = new LinkedHashMap<>();
    private final Map<Route, List<Definition.Flow>> routes = new LinkedHashMap<>();
    private final StringBuilder arrows = new StringBuilder();
    private final StringBuilder numbers = new StringBuilder();
    private int bottom;
    private int lanes;

    private Diagram(Definition definition) {
        Map<Integer, Integer> filled = new HashMap<>();
        Columns.of(definition)
                .forEach((name, column) -> boxes.put(name, new Box(column, filled.merge(column, 1, Integer::sum) - 1)));
        for (Definition.Flow flow : definition.flows()) {
            routes.computeIfAbsent(new Route(boxes.get(flow.from()), boxes.get(flow.to())), route -> new ArrayList<>())
                    .add(flow);
        }
        bottom = Collections.max(filled.values()) * ROW;
    }

    static String html(Definition definition) {
        if (definition.compartments().size() > MOST_COMPARTMENTS
                || definition.flows().size() > MOST_FLOWS) {
            return Html.element(
                    "p class=caption",
                    "Only a model of up to %d compartments and %d flows is drawn."
                            .formatted(MOST_COMPARTMENTS, MOST_FLOWS));
        }
        return new Diagram(definition).svg();
    }

    static Table flows(Definition definition) {
        return new Table(
                "",
                List.of("Flow", "From → to", "Rate a day", "Daily field"),
                definition.flows().stream()
                        .map(flow -> List.of(
                                String.valueOf(flow.index()),
                                flow.route(),
                                flow.rate().text().replaceAll("\\s+", " "),
                                requireNonNullElse(flow.name(), "")))
                        .toList());
    }

    private String svg() {
        routes.forEach(this::draw);
        int width = boxes.values().stream().mapToInt(Box::left).max().orElseThrow() + WIDTH + GAP / 2;
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                "<div class=diagram><svg role=img aria-label='The compartments and flows' viewBox='0 0 %d %d' style='max-width:%dpx;min-width:%dpx'>",
                width,
                bottom + LANE / 2,
                width,
                width * 2 / 3));
        svg.append(
                        "<marker id=head viewBox='0 0 10 10' refX=9 refY=5 markerWidth=7 markerHeight=7 orient=auto><path d='M0 0L10 5L0 10z'/></marker>")
                .append(arrows);
        boxes.forEach((name, box) -> svg.append("<g>")
                .append(Html.element("title", name))
                .append("<rect x=" + box.left() + " y=" + box.top() + " width=" + WIDTH + " height=" + HEIGHT
                        + " rx=6 />")
                .append(Html.element(
                        "text x=" + (box.left() + WIDTH / 2) + " y=" + (box.top() + HEIGHT / 2),
                        Text.shorten(name, LONGEST_LABEL)))
                .append("</g>"));
        return svg.append(numbers).append("</svg></div>\n").toString();
    }

    private void draw(Route route, List<Definition.Flow> flows) {
        Box from = route.from();
        Box to = route.to();
        if (from != null && to != null) {
            drawBetween(route, from, to, flows);
        } else if (from != null || to != null) {
            int x = (from != null ? from : requireNonNull(to)).left() + WIDTH / 2;
            int y = from != null ? from.top() + HEIGHT : requireNonNull(to).top() - STUB;
            arrow(flows, x + 20, y + STUB / 2, x, y, x, y + STUB);
        }
    }

    private void drawBetween(Route route, Box from, Box to, List<Definition.Flow> flows) {
        int startX = from.left() + WIDTH;
        int startY = from.top() + port(route, other -> from.equals(other.from()), Route::to);
        int endY = to.top() + port(route, other -> to.equals(other.to()), Route::from);
        if (!route.goesRound()) {
            // Off the middle, where two arrows that cross would put their numbers on each other.
            arrow(flows, startX + GAP / 4, startY + (endY - startY) / 4, startX, startY, to.left(), endY);
            return;
        }
        int aside = 12 + 6 * (lanes++ % 5);
        int down = startX + aside;
        int up = to.left() - aside - 3;
        bottom += LANE;
        int lane = bottom - LANE / 2;
        arrow(
                flows,
                (down + up) / 2,
                lane,
                startX,
                startY,
                down,
                startY,
                down,
                lane,
                up,
                lane,
                up,
                endY,
                to.left(),
                endY);
    }

    /** How far down a box's side an arrow meets it. Those that go round come lowest, as their lanes are beneath. */
    private int port(Route route, Predicate<Route> sharesSide, Function<Route, @Nullable Box> otherEnd) {
        List<Route> sharing = routes.keySet().stream()
                .filter(other -> other.from() != null && other.to() != null && sharesSide.test(other))
                .sorted(Comparator.comparing(Route::goesRound)
                        .thenComparingInt(
                                other -> requireNonNull(otherEnd.apply(other)).row()))
                .toList();
        return HEIGHT * (2 * sharing.indexOf(route) + 1) / (2 * sharing.size());
    }

    private void arrow(List<Definition.Flow> flows, int labelX, int labelY, int... points) {
        String path = IntStream.of(points).mapToObj(String::valueOf).collect(Collectors.joining(" "));
        arrows.append("<polyline points='").append(path).append("'/>");
        numbers.append("<g class=flow>")
                .append(Html.element(
                        "title", flows.stream().map(flow -> flow.rate().text()).collect(Collectors.joining(" + "))))
                .append(Html.element(
                        "text x=" + labelX + " y=" + labelY,
                        flows.stream().map(flow -> String.valueOf(flow.index())).collect(Collectors.joining(", "))))
                .append("</g>");
    }
}
