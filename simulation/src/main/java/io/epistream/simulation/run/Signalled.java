package io.epistream.simulation.run;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.OwnField;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.scenario.Signal;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Report;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An epidemic with its signals among its fields. They only watch it. */
final class Signalled implements Epidemic {
    private final Epidemic epidemic;

    /** Each comes after its source. */
    private final List<Track> tracks;

    private final Track[] byPlace;

    /** From 0 for Monday. */
    private final int firstWeekday;

    private static final class Track {
        private final Signal signal;
        private final Pipeline delay;
        private final @Nullable Pipeline stay;
        private final double busiestWeekday;
        private double beforeWeekdays;
        private double value;

        Track(Signal signal) {
            this.signal = signal;
            delay = new Pipeline(Lags.shares(signal.delay()));
            stay = signal.stay() == null ? null : new Pipeline(Lags.stillThere(signal.stay()));
            busiestWeekday = signal.weekdays().stream().reduce(1.0, Math::max);
        }

        void advance(int day, int weekday, double events) {
            double arrived = delay.pass(events * signal.share().valueOn(day));
            beforeWeekdays = stay == null ? arrived : stay.pass(arrived);
            value = signal.weekdays().isEmpty()
                    ? beforeWeekdays
                    : beforeWeekdays * signal.weekdays().get(weekday);
        }
    }

    Signalled(Epidemic epidemic, Scenario scenario) {
        this.epidemic = epidemic;
        tracks = scenario.signals().stream().map(Track::new).toList();
        byPlace = new Track[tracks.size()];
        tracks.forEach(track -> byPlace[track.signal.field().place()] = track);
        LocalDate start = scenario.timeline().startDate();
        firstWeekday = start == null ? 0 : start.getDayOfWeek().getValue() - 1;
    }

    /** Roughly what a signal adds to a day, in days of the flexible baseline. */
    static double effortADay(Signal signal) {
        return 1
                + (signal.delay().mostDays()
                                + (signal.stay() == null ? 0 : signal.stay().mostDays()))
                        / 50.0;
    }

    @Override
    public void advance(int day) {
        epidemic.advance(day);
        for (Track track : tracks) {
            track.advance(day, (firstWeekday + day - 1) % 7, get(track.signal.source()));
        }
    }

    @Override
    public double get(Field field) {
        return field instanceof OwnField own && own.isSignal() ? byPlace[own.place()].value : epidemic.get(field);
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
            owed[place] = (upstream + track.delay.waiting()) * track.busiestWeekday;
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
