package io.epistream.cli.hub;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.Request;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A forecast hub, as its tasks.json describes it. Each method throws a {@link Misfit} for what the hub would not take. */
public final class Hub {
    /** What a row has in a column that only other tasks use. */
    public static final String NOT_APPLICABLE = "NA";

    private static final int MOST_REASONS = 5;

    private final List<Task> tasks;
    private final HubChoices choices;

    public Hub(String fileName, byte[] tasksJson, HubChoices choices) {
        tasks = TasksFile.read(fileName, tasksJson);
        this.choices = choices;
    }

    /** Where each of a request's series would go, given the horizon and the levels. */
    public List<Placement> wishesOf(Request request, JsonNode labels) {
        return Offer.of(request, labels, choices.field()).stream()
                .map(this::place)
                .toList();
    }

    /** The same for a request that is final. */
    public List<Placement> placementsOf(Request request, JsonNode labels) {
        List<Placement> placements = wishesOf(request, labels);
        placements.forEach(Placement::checkCovered);
        return placements;
    }

    private Placement place(Offer offer) {
        String wanted = choices.target() == null ? offer.label("target") : choices.target();
        List<Goal> all = tasks.stream()
                .flatMap(task -> task.targets().stream().map(target -> new Goal(task, target)))
                .toList();
        List<Goal> goals = all.stream()
                .filter(goal -> wanted == null || goal.target().isCalled(wanted))
                .toList();
        if (goals.isEmpty()) {
            throw new Misfit("the hub has no target %s; it has %s"
                    .formatted(Text.quote(String.valueOf(wanted)), Misfit.list(targetsOf(all))));
        }
        goals = passing(goals, goal -> goal.checkKind(offer));
        goals = passing(goals, goal -> Horizons.of(goal, offer, choices));
        if (targetsOf(goals).size() > 1) {
            throw new Misfit("it could be for any of the targets %s; choose one with --target"
                    .formatted(Misfit.list(targetsOf(goals))));
        }
        Goal goal = passing(goals, each -> Subject.of(each, offer, choices)).get(0);
        Placement placement =
                new Placement(offer, goal, Horizons.of(goal, offer, choices), Subject.of(goal, offer, choices));
        checkOutputs(placement);
        return placement;
    }

    private static List<String> targetsOf(List<Goal> goals) {
        return goals.stream().map(goal -> goal.target().id()).distinct().toList();
    }

    /** Those that pass a check. If none does, this gives their reasons. */
    private static List<Goal> passing(List<Goal> goals, Consumer<Goal> check) {
        List<Goal> passed = new ArrayList<>();
        Set<String> reasons = new LinkedHashSet<>();
        for (Goal goal : goals) {
            try {
                check.accept(goal);
                passed.add(goal);
            } catch (Misfit misfit) {
                reasons.add(String.valueOf(misfit.getMessage()));
            }
        }
        if (passed.isEmpty()) {
            throw new Misfit(
                    String.join(". Also, ", reasons.stream().limit(MOST_REASONS).toList()));
        }
        return passed;
    }

    /** A hub may list one target twice, with an output type in each task. */
    private void checkOutputs(Placement placement) {
        tasksOn(placement.horizons.round())
                .filter(task -> placement.subject.entrySet().stream()
                        .allMatch(cell -> task.values(cell.getKey()).has(cell.getValue())))
                .forEach(task -> task.outputs().forEach((type, output) -> {
                    boolean isGiven = type.equals(Task.QUANTILE)
                            || (type.equals(Task.MEDIAN) && task.equals(placement.goal.task()));
                    if (output.isRequired() && !isGiven) {
                        throw new Misfit(
                                "the hub requires the output type %s for %s, and a forecast gives only quantiles and a median"
                                        .formatted(
                                                Text.quote(type),
                                                Text.quote(
                                                        placement.goal.target().id())));
                    }
                }));
    }

    /** Checks that these make one whole file, and returns its columns. There is at least one. */
    public List<String> columnsOf(List<Placement> placements) {
        List<LocalDate> rounds = placements.stream()
                .map(placement -> placement.horizons.round())
                .distinct()
                .sorted()
                .toList();
        if (rounds.size() > 1) {
            throw new Misfit("a file is for one round, and they are for %s; choose one with --round"
                    .formatted(Misfit.list(rounds.stream().map(String::valueOf).toList())));
        }
        Set<Map<String, String>> subjects = new HashSet<>();
        for (Placement placement : placements) {
            if (!subjects.add(placement.subject)) {
                throw new Misfit("more than one is for %s".formatted(placement.subject));
            }
        }
        placements.forEach(placement -> checkRequiredBeside(placement, subjects));
        tasksOn(rounds.get(0)).forEach(task -> checkRequiredTargets(task, subjects));
        return Stream.concat(
                        tasksOn(rounds.get(0)).flatMap(task -> task.columns().keySet().stream()),
                        Placement.OUTPUT_COLUMNS.stream())
                .distinct()
                .toList();
    }

    /** A required value must come with every combination of the other columns that the file has. */
    private static void checkRequiredBeside(Placement placement, Set<Map<String, String>> subjects) {
        for (String column : placement.subject.keySet()) {
            for (String required : placement.goal.task().values(column).required()) {
                Map<String, String> beside = new HashMap<>(placement.subject);
                beside.put(column, required);
                if (!subjects.contains(beside)) {
                    throw new Misfit("the hub requires the %s %s beside %s, and none is for that"
                            .formatted(column, Text.quote(required), placement.subject));
                }
            }
        }
    }

    private static void checkRequiredTargets(Task task, Set<Map<String, String>> subjects) {
        if (task.outputs().values().stream().anyMatch(Task.Output::isRequired)) {
            task.targets().stream()
                    .filter(target -> !target.keys().isEmpty()
                            && target.keys().entrySet().stream()
                                    .allMatch(key ->
                                            task.values(key.getKey()).required().contains(key.getValue())))
                    .filter(target -> subjects.stream()
                            .noneMatch(subject ->
                                    subject.entrySet().containsAll(target.keys().entrySet())))
                    .findFirst()
                    .ifPresent(target -> {
                        throw new Misfit("the hub requires the target %s too, and none is for that"
                                .formatted(Text.quote(target.id())));
                    });
        }
    }

    private Stream<Task> tasksOn(LocalDate round) {
        return tasks.stream().filter(task -> task.values(task.roundColumn()).has(round.toString()));
    }
}
