package io.epistream.simulation.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.OwnField;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.scenario.Signal;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Report;
import io.epistream.simulation.numerics.Dice;
import io.epistream.simulation.numerics.Rounding;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An epidemic with its signals among its fields. They only watch it. */
final class Signalled implements Epidemic {
    private final Epidemic epidemic;

    /** Each comes after its source. */
    private final List<Track> tracks;

    private final Track[] byPlace;

    /** From 0 for Monday. */
    private final int firstWeekday;

    /** Stratum → itself alone, as {@link #get} takes it; empty without a structure. */
    private final int[][] strata;

    /** One signal, with a pipeline for each stratum. */
    private static final class Track {
        private final Signal signal;
        private final Pipeline[] delays;
        private final Pipeline[] stays;
        private final double busiestWeekday;
        private final double[] values;

        /** Null without chance. Each signal has its own, so that it changes neither the epidemic nor another signal. */
        private final @Nullable Dice dice;

        /** With chance, those in each stratum whose stay has begun and not ended. */
        private final double[] staying;

        private double beforeWeekdays;
        private double value;

        Track(Signal signal, ModelSpec model, JsonNode options) {
            int strata = model.strata();
            dice = Chance.isOn(options)
                    ? new Dice(Chance.seed(options), "signal " + signal.field().key())
                    : null;
            staying = new double[strata];
            this.signal = signal;
            delays = pipelines(Lags.sharesIn(model, signal.delay()), strata);
            if (signal.stay() == null) {
                stays = new Pipeline[0];
            } else {
                double[] shares = Lags.sharesIn(model, signal.stay());
                stays = pipelines(dice == null ? Lags.stillThere(shares) : shares, strata);
            }
            busiestWeekday = signal.weekdays().stream().reduce(1.0, Math::max);
            values = new double[strata];
        }

        private Pipeline[] pipelines(double[] shares, int strata) {
            Scatter scatter = dice == null ? null : new Scatter(shares, dice);
            return Stream.generate(() -> new Pipeline(shares, scatter))
                    .limit(strata)
                    .toArray(Pipeline[]::new);
        }

        /** {@code events} are the source's, by stratum. */
        void advance(int day, int weekday, IntToDoubleFunction events) {
            double rhythm = signal.weekdays().isEmpty() ? 1 : signal.weekdays().get(weekday);
            beforeWeekdays = 0;
            value = 0;
            Rounding rounding = dice == null ? null : new Rounding(dice);
            for (int stratum = 0; stratum < values.length; stratum++) {
                double counted = count(
                        stratum,
                        events.applyAsDouble(stratum),
                        signal.share().in(stratum).valueOn(day));
                values[stratum] = rounding == null ? counted * rhythm : rounding.next(counted * rhythm);
                beforeWeekdays += counted;
                value += values[stratum];
            }
        }

        private double count(int stratum, double events, double share) {
            double arrived = delays[stratum].pass(dice == null ? events * share : dice.binomial(events, share));
            if (stays.length == 0) {
                return arrived;
            }
            if (dice == null) {
                return stays[stratum].pass(arrived);
            }
            // Whole people are each put down for the day on which they leave.
            staying[stratum] += arrived - stays[stratum].pass(arrived);
            return staying[stratum];
        }

        double waiting() {
            double waiting = 0;
            for (Pipeline delay : delays) {
                waiting += delay.waiting();
            }
            return waiting;
        }
    }

    Signalled(Epidemic epidemic, Scenario scenario) {
        int count = scenario.model().strata();
        strata = new int[scenario.model().structure() == null ? 0 : count][];
        Arrays.setAll(strata, stratum -> new int[] {stratum});
        this.epidemic = epidemic;
        tracks = scenario.signals().stream()
                .map(signal -> new Track(signal, scenario.model(), scenario.options()))
                .toList();
        byPlace = new Track[tracks.size()];
        tracks.forEach(track -> byPlace[track.signal.field().place()] = track);
        LocalDate start = scenario.timeline().startDate();
        firstWeekday = start == null ? 0 : start.getDayOfWeek().getValue() - 1;
    }

    /** Roughly what a signal adds to a day, in days of the flexible baseline. */
    static double effortADay(Signal signal) {
        return 1 + daysHeld(signal) / 50.0;
    }

    static int daysHeld(Signal signal) {
        return signal.delay().mostDays()
                + (signal.stay() == null ? 0 : signal.stay().mostDays());
    }

    @Override
    public void advance(int day) {
        epidemic.advance(day);
        for (Track track : tracks) {
            Field source = track.signal.source();
            track.advance(
                    day,
                    (firstWeekday + day - 1) % 7,
                    stratum -> strata.length == 0 ? get(source) : get(source, strata[stratum]));
        }
    }

    @Override
    public double get(Field field) {
        return field instanceof OwnField own && own.isSignal() ? byPlace[own.place()].value : epidemic.get(field);
    }

    @Override
    public double get(Field field, int[] some) {
        if (!(field instanceof OwnField own && own.isSignal())) {
            return epidemic.get(field, some);
        }
        double sum = 0;
        for (int stratum : some) {
            sum += byPlace[own.place()].values[stratum];
        }
        return sum;
    }

    @Override
    public double cumulativeDeaths(int[] some) {
        return epidemic.cumulativeDeaths(some);
    }

    /** A day that a weekly rhythm keeps low doesn't count as quiet. */
    @Override
    public boolean isQuiet() {
        return epidemic.isQuiet()
                && tracks.stream().allMatch(track -> track.beforeWeekdays * track.busiestWeekday < HALF_A_PERSON)
                && mostStillToCount() < HALF_A_PERSON;
    }

    /** The most that any one signal has yet to count of the events so far. */
    private double mostStillToCount() {
        double[] owed = new double[byPlace.length];
        double most = 0;
        for (Track track : tracks) {
            double upstream = track.signal.source() instanceof OwnField own && own.isSignal() ? owed[own.place()] : 0;
            int place = track.signal.field().place();
            owed[place] = (upstream + track.waiting()) * track.busiestWeekday;
            most = Math.max(most, owed[place]);
        }
        return most;
    }

    @Override
    public double toll() {
        return epidemic.toll() - mostStillToCount();
    }

    @Override
    public double mostInfectionsToCome() {
        return epidemic.mostInfectionsToCome() + mostStillToCount();
    }

    @Override
    public double infected() {
        return epidemic.infected();
    }

    @Override
    public double cumulativeInfections() {
        return epidemic.cumulativeInfections();
    }

    @Override
    public double cumulativeDeaths() {
        return epidemic.cumulativeDeaths();
    }

    @Override
    public double transmitted() {
        return epidemic.transmitted();
    }

    @Override
    public double reproductionNumber() {
        return epidemic.reproductionNumber();
    }

    @Override
    public int waveQuietDays() {
        return epidemic.waveQuietDays();
    }

    @Override
    public void report(Report outcome) {
        epidemic.report(outcome);
        // An outbreak that is still going has its own warning.
        if (infected() < HALF_A_PERSON && mostStillToCount() >= 1) {
            outcome.warn(
                    WarningCode.STILL_RUNNING,
                    "a signal's delay runs past the last day simulated, so its total and peak may be incomplete");
        }
    }
}
