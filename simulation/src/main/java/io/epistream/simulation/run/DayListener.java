package io.epistream.simulation.run;

import io.epistream.simulation.models.Epidemic;

/** Sees each day's row, which is gone once it returns. */
public interface DayListener {
    DayListener NONE = (day, row) -> {};

    void onDay(int day, Epidemic row);
}
