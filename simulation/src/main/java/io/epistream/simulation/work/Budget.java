package io.epistream.simulation.work;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.Output;
import io.epistream.protocol.request.Request;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.run.Footprint;
import io.epistream.simulation.run.Simulator;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Holds one request to the limits: beforehand where its cost is known, and otherwise as the work goes. */
public final class Budget {
    /** Run records wait in memory as text. This much a number leaves room for their keys, and bounds long names. */
    private static final int RUN_BYTES_A_NUMBER = 25;

    private static final double QUICK_DAYS = 110_000;
    private static final double QUICK_RUNS = 100;
    private static final double QUICK_NUMBERS = 1_000_000;
    private static final int BYTES_A_CURVE = 400;
    private static final int BYTES_A_TALLY = 400;
    private static final int BYTES_A_PARTS_NUMBER = 100;

    /** A character of an expression can become a term, a step and a register. */
    private static final int BYTES_A_DEFINITION_BYTE = 150;

    private final Limits limits;
    private final Request request;
    private final Cost cost;
    private final double dayWeight;
    private final AtomicLong records = new AtomicLong();
    private final AtomicLong numbers = new AtomicLong();
    private final AtomicLong runBytes = new AtomicLong();

    /** Throws a {@link Halt} if the request is sure to pass a limit. */
    public Budget(Limits limits, Request request, Cost cost) {
        this.limits = limits;
        this.request = request;
        this.cost = cost;
        dayWeight = Simulator.weightOfADay(request.scenario(), request.output().sent());
        Footprint.check(request.scenario());
        double runRecords = request.study() == null ? 0 : cost.runs();
        double days = cost.length().least();
        checkRuns(cost.runs());
        checkDays(cost.runs() * days);
        check(
                cost.bandValues(),
                limits.bandValues(),
                "values behind quantile bands (runs × days × fields"
                        + (request.output().by().curves().isEmpty() ? ")" : " × curves by group or region)"),
                "/study",
                "name fewer output.fields, " + orTotals() + "or ask for fewer runs or days");
        checkRecords(runRecords + curves() * (request.output().daily() == Output.Daily.ROWS ? days : 1));
        checkNumbers(runRecords
                        * (request.draft().model().measures().size()
                                + request.output()
                                        .by()
                                        .numbersIn(request.draft().model()))
                + curveNumbers(days));
    }

    /** Whether it is sure to take moments and little memory. */
    public boolean isQuick() {
        double days = cost.length().most();
        return cost.runs() + cost.searchRuns() <= QUICK_RUNS
                && cost.runs()
                                * days
                                * Simulator.effortADay(
                                        request.scenario(), request.output().sent())
                        <= QUICK_DAYS
                && curveNumbers(days) + cost.bandValues() <= QUICK_NUMBERS;
    }

    /** The most heap that it can hold at once, roughly. */
    public long memoryBytes() {
        double days = cost.length().most();
        // A run can have a wave, or an intervention a span, every few days; each takes some 50 bytes.
        double perRun = 1000
                + BYTES_A_TALLY * request.draft().model().tallies().size()
                + BYTES_A_PARTS_NUMBER
                        * request.output().by().numbersIn(request.draft().model())
                + Json.bytes(request.echo()).length
                + 25 * days * (1 + request.scenario().interventions().size());
        double runRecords = Math.min(cost.runs() * perRun, (double) limits.numbers() * RUN_BYTES_A_NUMBER);
        double doubles = Math.min(curveNumbers(days), (double) limits.numbers())
                + 1.15 * cost.bandValues()
                + cost.runs() * cost.heldPerRun();
        Definition definition = request.draft().model().definition();
        double compiled =
                definition == null ? 0 : (double) BYTES_A_DEFINITION_BYTE * Json.bytes(definition.json()).length;
        double atOnce =
                Math.min(cost.runs() + cost.searchRuns(), Runtime.getRuntime().availableProcessors());
        return (long) (compiled
                + atOnce * Footprint.bytes(request.scenario())
                + runRecords
                + 1.25 * Double.BYTES * doubles
                + curves() * BYTES_A_CURVE);
    }

    public Cost cost() {
        return cost;
    }

    Duration deadline() {
        return limits.deadline();
    }

    /** Which thread passes a limit, and by how much, is chance. So the message has the least that does, and is always the same. */
    void spend(long moreRecords, long moreNumbers, long moreRunBytes) {
        checkRecords(upToJustPast(limits.records(), records.addAndGet(moreRecords)));
        checkNumbers(upToJustPast(limits.numbers(), numbers.addAndGet(moreNumbers)));
        long mostBytes = limits.numbers() * RUN_BYTES_A_NUMBER;
        check(
                upToJustPast(mostBytes, runBytes.addAndGet(moreRunBytes)),
                mostBytes,
                "bytes of run records",
                "/study",
                "ask for fewer runs, or shorten the id, the paths and the names");
    }

    void checkRunsSoFar(long runs) {
        checkRuns(upToJustPast(limits.runs(), runs));
    }

    /** The curves of one run can outgrow the heap before it ends, if it has one for each stratum. */
    void checkNumbersSoFar(long held) {
        checkNumbers(upToJustPast(limits.numbers(), held));
    }

    void checkDaysSoFar(long days) {
        checkDays(upToJustPast((long) ((double) limits.simulatedDays() / dayWeight), days));
    }

    private static double upToJustPast(long limit, long spent) {
        return (double) Math.min(limit + 1, spent);
    }

    private void checkRuns(double runs) {
        check(runs, limits.runs(), "runs", "/study", "ask for fewer, or split the study");
    }

    private void checkDays(double days) {
        if (request.draft().model().structure() != null) {
            check(
                    days * dayWeight,
                    limits.simulatedDays(),
                    "simulated days (each day of these strata counts as " + Math.round(dayWeight) + ")",
                    request.study() == null ? "/structure" : "/study",
                    "ask for fewer runs, give fewer \"days\", or merge groups or regions");
            return;
        }
        String what = dayWeight == 1
                ? "simulated days"
                : "simulated days (each day of "
                        + (Chance.isOn(request.scenario().options()) ? "this model with chance" : "so large a model")
                        + " counts as " + Math.round(dayWeight) + ")";
        check(days * dayWeight, limits.simulatedDays(), what, "/study", "ask for fewer runs, or give fewer \"days\"");
    }

    private void checkRecords(double count) {
        check(count, limits.records(), "result records", "/output/daily", "set output.daily to \"series\" or \"none\"");
    }

    private void checkNumbers(double count) {
        check(
                count,
                limits.numbers(),
                "numbers in its results",
                "/output",
                "name fewer output.fields, set output.daily to \"none\", " + orTotals()
                        + "or ask for fewer runs or days");
    }

    private String orTotals() {
        return request.output().by().curves().isEmpty() ? "" : "list less in output.by, ";
    }

    private double curves() {
        return request.output().daily() == Output.Daily.NONE
                ? 0
                : cost.curves() * request.output().by().curvesARun();
    }

    private double curveNumbers(double days) {
        return curves() * days * request.output().fields().size();
    }

    private static void check(double needed, long limit, String what, String path, String advice) {
        if (needed > (double) limit) {
            String amount = needed < 1e15 ? Text.count((long) needed) : "1e15";
            throw new Halt(
                    ErrorCode.LIMIT,
                    path,
                    "the request needs at least %s %s, past the limit of %s; %s"
                            .formatted(amount, what, Text.count(limit), advice));
        }
    }
}
