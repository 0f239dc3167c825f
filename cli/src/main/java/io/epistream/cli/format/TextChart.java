package io.epistream.cli.format;

import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A small curve in block characters. */
final class TextChart {
    private static final int WIDTH = 60;
    private static final String BLOCKS = " ▁▂▃▄▅▆▇█";
    private static final int STEPS = BLOCKS.length() - 1;

    private TextChart() {}

    /** One curve, with its axes. */
    static List<String> tall(double[] values, int height) {
        double top = highest(values);
        String label = Figures.of(top);
        List<String> lines = new ArrayList<>();
        for (int row = height - 1; row >= 0; row--) {
            lines.add((row == height - 1 ? label + " ┤" : " ".repeat(label.length()) + " │")
                    + row(values, values.length, top / height, row));
        }
        String last = "day " + values.length;
        int width = Math.min(WIDTH, values.length);
        lines.add(" ".repeat(label.length() - 1) + "0 └" + "─".repeat(width));
        lines.add(" ".repeat(label.length() + 2) + "day 1"
                + " ".repeat(Math.max(1, width - "day 1".length() - last.length())) + last);
        return lines;
    }

    /** Curves of one line each, on one scale. */
    static List<String> stacked(Map<String, double[]> curves) {
        double top =
                curves.values().stream().mapToDouble(TextChart::highest).max().orElse(0);
        int days =
                curves.values().stream().mapToInt(values -> values.length).max().orElse(1);
        return TextTable.lines(new Table(
                "",
                List.of(),
                curves.entrySet().stream()
                        .map(curve -> List.of(curve.getKey(), "│" + row(curve.getValue(), days, top, 0)))
                        .toList()));
    }

    /** Each column shows the highest of its days, so that no peak is lost. */
    private static String row(double[] values, int days, double rowHeight, int row) {
        int width = Math.min(WIDTH, days);
        StringBuilder line = new StringBuilder();
        for (long column = 0; column < width && column * days / width < values.length; column++) {
            double value = highest(
                    Arrays.copyOfRange(values, (int) (column * days / width), (int) ((column + 1) * days / width)));
            long steps = rowHeight > 0 ? Math.round((value / rowHeight - row) * STEPS) : 0;
            line.append(BLOCKS.charAt((int) Math.max(0, Math.min(STEPS, steps))));
        }
        return line.toString().stripTrailing();
    }

    private static double highest(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
    }
}
