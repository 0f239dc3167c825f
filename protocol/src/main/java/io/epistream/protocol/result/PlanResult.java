package io.epistream.protocol.result;

import org.jspecify.annotations.Nullable;

/** The result of a vaccination plan. */
public record PlanResult(
        @Meaning("`infectionsAtPeak` of the same scenario without vaccination")
        double expedientHerdImmunityThreshold,

        @Meaning("The first day on which recovered + vaccinated reaches it, or null") @OrNull @Nullable
        Integer stopDay,

        @Meaning("Its date, with `startDate`") @Nullable DateOrNull stopDate,
        @Meaning("The outcome without any doses") RunOutcome unvaccinated,

        @Meaning("The outcome with no doses after `stopDay`")
        RunOutcome stopped,

        @Meaning("The outcome of the request as it stands") RunOutcome asRequested)
        implements Result {}
