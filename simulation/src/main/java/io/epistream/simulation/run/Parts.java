package io.epistream.simulation.run;

import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.PartMeasures;
import io.epistream.protocol.request.Breakdown;
import io.epistream.protocol.structure.Selection;
import java.util.Arrays;
import java.util.List;

/** Follows each group and region that {@code output.by} asks for, for the outcome's {@code byGroup} and {@code byRegion}. */
final class Parts {
    private final List<Selection> parts;
    private final PartCourse[] courses;

    Parts(ModelSpec model, Breakdown by) {
        parts = by.parts();
        courses = new PartCourse[parts.size()];
        Arrays.setAll(
                courses,
                i -> new PartCourse(model, parts.get(i), PartMeasures.of(model).reported()));
    }

    /** Itself and then {@code next}, or just that if there is nothing to follow. */
    DayListener before(DayListener next) {
        return courses.length == 0
                ? next
                : (day, row) -> {
                    for (PartCourse course : courses) {
                        course.onDay(day, row);
                    }
                    next.onDay(day, row);
                };
    }

    void report(Outcome outcome) {
        for (int i = 0; i < courses.length; i++) {
            outcome.addPart(parts.get(i), courses[i].values());
        }
    }
}
