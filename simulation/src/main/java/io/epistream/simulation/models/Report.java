package io.epistream.simulation.models;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.record.WarningCode;

/** Where a model writes what only it knows of a run. NaN stands for null. */
public interface Report {
    double get(Measure measure);

    void set(Measure measure, double value);

    void warn(WarningCode code, String message);
}
