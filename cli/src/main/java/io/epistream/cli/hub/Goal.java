package io.epistream.cli.hub;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.Text;
import java.util.regex.Pattern;

/** One target of one task, which a forecast might be for. */
record Goal(Task task, Task.Target target) {
    private static final Pattern NO_COUNT = Pattern.compile(
            "(?i)%|\\b(rates?|percent\\w*|pct|proportions?|ratios?)\\b|(\\bper|/) ?(\\d|million|thousand|capita)");
    private static final Pattern CUMULATIVE = Pattern.compile("(?i)\\bcum(ulative)?\\b");
    private static final Pattern INCIDENT = Pattern.compile("(?i)\\b(inc|incident|incidence|new|admissions)\\b");

    /** Refuses a target that is of another kind than the series. */
    void checkKind(Offer offer) {
        String id = Text.quote(target.id());
        if (!task.outputs().containsKey(Task.QUANTILE)) {
            throw new Misfit("%s takes no quantiles".formatted(id));
        }
        if (!target.timeUnit().matches("week|day")
                || task.values(Task.HORIZON).all().isEmpty()) {
            throw new Misfit("%s has no horizons in days or weeks".formatted(id));
        }
        if (NO_COUNT.matcher(target.units()).find() || quantiles().most() <= 100) {
            throw new Misfit(
                    "%s is in %s, and a forecast gives counts of people".formatted(id, Text.quote(target.units())));
        }
        String words = (target.id() + " " + target.name()).replace('_', ' ');
        boolean isTotal = CUMULATIVE.matcher(words).find();
        String field = offer.observed().field().key();
        if (isTotal != offer.observed().isRunningTotal()) {
            throw new Misfit("%s is %s running total, and %s is%s"
                    .formatted(id, isTotal ? "a" : "no", field, isTotal ? " not" : ""));
        }
        if (!isTotal && !offer.isFlow() && INCIDENT.matcher(words).find()) {
            throw new Misfit("%s counts new cases, and %s is no flow".formatted(id, field));
        }
        if (offer.isFlow() ? offer.days() != stepDays() : stepDays() % offer.days() != 0) {
            throw new Misfit(
                    "%s is counted by the %s, and its counts cover %d day%s each; quantiles can't be added up or split, so give counts by the %s"
                            .formatted(
                                    id,
                                    target.timeUnit(),
                                    offer.days(),
                                    offer.days() == 1 ? "" : "s",
                                    target.timeUnit()));
        }
    }

    Task.Output quantiles() {
        return requireNonNull(task.outputs().get(Task.QUANTILE));
    }

    int stepDays() {
        return target.timeUnit().equals("week") ? 7 : 1;
    }
}
