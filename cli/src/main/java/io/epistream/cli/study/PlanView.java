package io.epistream.cli.study;

import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.DateOrNull;
import io.epistream.protocol.result.PlanResult;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A vaccination plan: when to stop, and the three courses. */
final class PlanView extends View {
    private static final List<Measure> SHOWN = List.of(
            Flexible.TOTAL_VACCINATED,
            Measure.PEAK_INFECTED,
            Measure.TOTAL_INFECTIONS,
            Measure.TOTAL_DEATHS,
            Measure.END_DAY);

    private final PlanResult plan;

    PlanView(Results results, PlanResult plan) {
        super(results);
        this.plan = plan;
    }

    @Override
    public List<Table> tables() {
        Integer stopDay = plan.stopDay();
        List<String> names = courses().map(Map.Entry::getKey).toList();
        return List.of(
                new Table(
                        "",
                        List.of(),
                        List.of(
                                List.of(
                                        "Expedient herd immunity threshold (people)",
                                        Figures.of(plan.expedientHerdImmunityThreshold())),
                                List.of(
                                        "Vaccination can stop after",
                                        stopDay == null ? "no day of this run" : Figures.day(stopDay, stopDate())))),
                new Table(
                        "",
                        join(Stream.of("Plan"), SHOWN.stream().map(terms::heading)),
                        courses()
                                .map(course -> join(
                                        Stream.of(Figures.words(course.getKey())),
                                        SHOWN.stream().map(course.getValue()::figure)))
                                .toList(),
                        IntStream.range(0, names.size())
                                .mapToObj(row -> Anchor.naming(row, names.get(row)))
                                .toList()));
    }

    @Override
    public List<Chart> charts() {
        List<Chart> charts = dayCharts().overlays().toList();
        Integer stopDay = plan.stopDay();
        if (stopDay != null) {
            charts.forEach(chart -> chart.mark(stopDay, "vaccination can stop"));
        }
        return charts;
    }

    @Override
    public Stream<CsvRow> summaryRows() {
        return courses()
                .map(course -> row().put("variant", course.getKey())
                        .put("expedientHerdImmunityThreshold", plan.expedientHerdImmunityThreshold())
                        .put("stopDay", plan.stopDay() == null ? "" : plan.stopDay())
                        .put("stopDate", stopDate())
                        .put(course.getValue()));
    }

    @Override
    public String nameOf(Line line) {
        return Figures.words(line.name());
    }

    private Stream<Map.Entry<String, Outcome>> courses() {
        return Stream.of(
                Map.entry("unvaccinated", new Outcome(plan.unvaccinated())),
                Map.entry("stopped", new Outcome(plan.stopped())),
                Map.entry("asRequested", new Outcome(plan.asRequested())));
    }

    private @Nullable String stopDate() {
        DateOrNull date = plan.stopDate();
        return date == null ? null : date.iso();
    }
}
