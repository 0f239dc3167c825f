package io.epistream.cli.hub;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The round that follows some counts, and those of its horizons that lie after them.
 *
 * @param ends horizon → its last day
 */
record Horizons(LocalDate round, NavigableMap<Integer, LocalDate> ends) {
    static Horizons of(Goal goal, Offer offer, HubChoices choices) {
        Task task = goal.task();
        NavigableSet<LocalDate> listedEnds = dates(task, requireNonNullElse(task.endColumn(), ""));
        if (goal.stepDays() > 1
                && !listedEnds.isEmpty()
                && listedEnds.stream()
                        .noneMatch(end -> end.getDayOfWeek() == offer.today().getDayOfWeek())) {
            throw new Misfit(
                    "its weeks end on a %s, and the hub's on a %s; if a date in the file starts its week, add --date-marks start"
                            .formatted(weekday(offer.today()), weekday(listedEnds.last())));
        }
        int zero = requireNonNullElse(choices.horizonZero(), 0);
        LocalDate round = round(task, offer.today(), zero, choices);
        int shift = Math.floorMod(DAYS.between(offer.today(), round.plusDays(zero)), goal.stepDays());
        if (shift != 0) {
            throw outOfStep(round, offer.today(), choices);
        }
        NavigableMap<Integer, LocalDate> ends = new TreeMap<>();
        Task.Values horizons = task.values(Task.HORIZON);
        for (String horizon : horizons.all()) {
            LocalDate end = round.plusDays(zero + (long) goal.stepDays() * Integer.parseInt(horizon));
            boolean isAhead = end.isAfter(offer.lastCounted());
            if (isAhead && (listedEnds.isEmpty() || listedEnds.contains(end))) {
                ends.put(Integer.valueOf(horizon), end);
            } else if (horizons.required().contains(horizon)) {
                throw new Misfit("the hub requires horizon %s of the round of %s, which ends on %s; %s"
                        .formatted(
                                horizon,
                                round,
                                end,
                                isAhead
                                        ? "but that is none of its own dates"
                                        : "but that is already counted, so end the counts sooner with --to"));
            }
        }
        if (ends.isEmpty()) {
            throw new Misfit("no horizon of the round of %s lies after its counts and on one of the hub's dates"
                    .formatted(round));
        }
        return new Horizons(round, ends);
    }

    private static LocalDate round(Task task, LocalDate today, int zero, HubChoices choices) {
        NavigableSet<LocalDate> rounds = dates(task, task.roundColumn());
        LocalDate chosen = choices.round();
        if (chosen != null) {
            if (!rounds.contains(chosen)) {
                throw new Misfit("%s is none of the hub's rounds%s".formatted(chosen, nearest(rounds, chosen)));
            }
            if (today.isAfter(chosen)) {
                throw new Misfit("its counts run to %s, past the round of %s; leave the later ones out with --to"
                        .formatted(today, chosen));
            }
            return chosen;
        }
        // Horizon 0 is the first to be forecast if the hub asks for it and it isn't over by the round's date.
        boolean startsAtZero = zero >= 0
                && task.values(Task.HORIZON).all().stream().anyMatch(horizon -> Integer.parseInt(horizon) <= 0);
        LocalDate earliest = today.minusDays(zero).plusDays(startsAtZero ? 1 : 0);
        LocalDate round = rounds.ceiling(earliest);
        if (round == null || round.isAfter(earliest.plusDays(6))) {
            throw new Misfit(
                    "its counts end on %s, and the hub has no round in the week from %s%s. --round DATE chooses one"
                            .formatted(today, earliest, nearest(rounds, earliest)));
        }
        return round;
    }

    /** tasks.json has no place to say which week a horizon is, and hubs whose rounds fall within a week differ in that. */
    private static Misfit outOfStep(LocalDate round, LocalDate today, HubChoices choices) {
        int back = Math.floorMod(DAYS.between(today, round), 7);
        return new Misfit(
                ("its weeks end on a %s and the round of %s is on a %s, so %s. If the hub's weeks end on a %1$s too, "
                                + "add --horizon-zero=-%d where horizon 1 is the week that holds a round's date, or --horizon-zero=-%d where it is the week before")
                        .formatted(
                                weekday(today),
                                round,
                                weekday(round),
                                choices.horizonZero() == null
                                        ? "the hub's file doesn't tell which week a horizon is"
                                        : "--horizon-zero doesn't lead to a week's end",
                                back,
                                back + 7));
    }

    private static NavigableSet<LocalDate> dates(Task task, String column) {
        return task.values(column).all().stream().map(LocalDate::parse).collect(Collectors.toCollection(TreeSet::new));
    }

    private static String nearest(NavigableSet<LocalDate> rounds, LocalDate date) {
        List<String> around = Stream.of(rounds.lower(date), rounds.higher(date))
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .toList();
        return around.isEmpty()
                ? ""
                : "; the nearest " + (around.size() == 1 ? "is " : "are ") + String.join(" and ", around);
    }

    private static String weekday(LocalDate date) {
        return date.getDayOfWeek().getDisplayName(TextStyle.FULL, Locale.ENGLISH);
    }
}
