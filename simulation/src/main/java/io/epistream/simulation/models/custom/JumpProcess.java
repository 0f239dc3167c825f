package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.structure.Structure;
import io.epistream.simulation.numerics.Dice;
import io.epistream.simulation.numerics.Rounding;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A program's flows as a Markov jump process on whole people, in the state that {@link FlowEquations} lays out. While
 * events are few it takes them one by one (Gillespie's direct method), and otherwise it takes a {@link Leap}.
 * No step crosses midnight or looks past it, so two runs of one seed agree until their parameters differ.
 */
final class JumpProcess {
    /** A leap's stride is its length as a share of the shortest mean stay. Its error in a variance is about as large. */
    private static final double FINE_STRIDE = 1.0 / 32;

    private static final double MIDDLING_STRIDE = 1.0 / 8;
    private static final double COARSE_STRIDE = 0.4;

    /** Steps × strata that a day may spend on being finer than coarse. */
    private static final double STEPS_TO_SPARE = 256;

    /** With fewer, chance decides whether the outbreak lives. In all, that calls for fine strides; in each stratum, middling ones. */
    private static final double FEW_INFECTED = 10;

    /** A leap takes about as long as this many single events. */
    private static final double EVENTS_A_LEAP = 4;

    /** Rates that read t are held at their value in the middle of each of these slices of a day, between single events. */
    private static final int SLICES = 32;

    private static final int LEAST_LEAPS_IF_TIMED = 4;
    private static final int MOST_STEPS_A_DAY = 100_000;
    private static final int TERMS_BETWEEN_CHECKS = 20_000;

    /** Past this, a double soon stops counting single people. */
    private static final double MOST_PEOPLE_A_DAY = 1e15;

    private final Scenario scenario;
    private final Program program;
    private final Registers registers;
    private final Runnable checkpoint;
    private final Dice dice;
    private final Channel[] channels;
    private final Leap leap;
    private final boolean readsTime;
    private final double stepsToSpare;
    private final int termsAStep;
    private int termsSinceCheck;

    /** Null until a leap needs it. */
    private @Nullable LinkedDraws linkedDraws;

    private boolean hasFewInARegion;

    private int day;

    /** What the error of the latest leaps allows the next. */
    private double longestLeap = 1;

    JumpProcess(Scenario scenario, Program program, Registers registers, Runnable checkpoint) {
        this.scenario = scenario;
        this.program = program;
        this.registers = registers;
        this.checkpoint = checkpoint;
        dice = new Dice(Chance.seed(scenario.options()), "flows");
        channels = program.transitions.stream()
                .map(transition -> new Channel(transition, program, registers))
                .toArray(Channel[]::new);
        leap = new Leap(program, registers, channels, dice);
        readsTime = program.ratesReadTime();
        stepsToSpare = STEPS_TO_SPARE / registers.strata();
        termsAStep = (program.forRates.size() + channels.length + program.compartments.size()) * registers.strata();
    }

    /** Rounds the people at the start. */
    void makeWhole(double[] state) {
        WholeStart.round(state, program.compartments.size(), registers.strata(), new Rounding(dice));
    }

    /** To be called when the registers have new parameters. */
    void noteParameters() {
        boolean changed = false;
        for (Channel channel : channels) {
            changed |= channel.noteParameters(registers);
        }
        if (changed) {
            leap.leaveOutIdle();
            linkedDraws = null;
        }
    }

    /** Moves the state through a day that starts with so many {@code infected}, and leaves that day's sums in it. */
    void advance(int day, double infected, double[] state) {
        this.day = day;
        hasFewInARegion = hasFewInARegion();
        Arrays.fill(state, program.compartments.size() * registers.strata(), state.length, 0);
        double affordable = infected > 0 && infected < FEW_INFECTED ? STEPS_TO_SPARE : stepsToSpare;
        double coarsest =
                infected > 0 && infected < FEW_INFECTED * registers.strata() ? MIDDLING_STRIDE : COARSE_STRIDE;
        // The share of the day that has passed.
        double now = 0;
        for (int step = 0; now < 1; step++) {
            keepInBounds(step);
            double events = findPaces(now, state);
            if (events <= stepsToSpare) {
                now = takeEvent(now, events, state);
                continue;
            }
            double fastest = leap.fastestExit(state);

            double stride = Math.max(FINE_STRIDE, Math.min(coarsest, Math.max(fastest, 1) / affordable));
            double leaps = Math.max(Math.max(fastest / stride, 1 / longestLeap), readsTime ? LEAST_LEAPS_IF_TIMED : 1);
            now = events <= EVENTS_A_LEAP * leaps ? takeEvent(now, events, state) : tryLeap(now, leaps, stride, state);
        }
    }

    /** Whether luck may yet end the outbreak in some region. The registers hold the fields of the day's start. */
    private boolean hasFewInARegion() {
        Structure structure = scenario.model().structure();
        int groups = structure == null ? 1 : structure.places().groupCount();
        double[] infected = registers.get(program.register(Definition.INFECTED));
        for (int first = 0; first < infected.length; first += groups) {
            double inRegion = 0;
            for (int stratum = first; stratum < first + groups; stratum++) {
                inRegion += infected[stratum];
            }
            if (inRegion > 0 && inRegion < FEW_INFECTED) {
                return true;
            }
        }
        return false;
    }

    /** Returns the events a day. */
    private double findPaces(double now, double[] state) {
        registers.findRates(day - 1 + now, state);
        double events = 0;
        for (Channel channel : channels) {
            if (!channel.findPace() || channel.total > MOST_PEOPLE_A_DAY) {
                throw failureOf(channel)
                        .in(scenario.model(), channel.worstStratum())
                        .senseless(channel.ratesInUse().min().orElseThrow());
            }
            events += channel.total;
        }
        return events;
    }

    /** Returns the time of the next event, or the time up to which there was none. */
    private double takeEvent(double now, double eventsNow, double[] state) {
        double until = readsTime ? (Math.floor(now * SLICES) + 1) / SLICES : 1;
        double events = readsTime ? findPaces(until - 0.5 / SLICES, state) : eventsNow;
        double then = events > 0 ? now + dice.exponential() / events : until;
        if (then >= until) {
            longestLeap = Math.min(1, 2 * longestLeap);
            return until;
        }
        double left = dice.uniform() * events;
        for (Channel channel : channels) {
            if (left < channel.total) {
                for (int stratum = 0; stratum < channel.pace.length; stratum++) {
                    left -= channel.pace[stratum];
                    if (left < 0) {
                        channel.move(state, stratum, 1);
                        break;
                    }
                }
                break;
            }
            left -= channel.total;
        }
        return then;
    }

    /** Returns the time reached, which is {@code now} if the leap proved too long. */
    private double tryLeap(double now, double leapsADay, double stride, double[] state) {
        double leapsLeft = Math.ceil((1 - now) * leapsADay * (1 - 1e-9));
        double length = (1 - now) / leapsLeft;
        if (!leap.plan(day - 1 + now, length, stride, state)) {
            longestLeap = length / 2;
            return now;
        }
        if (hasFewInARegion) {
            linkedDraws = linkedDraws == null ? leap.linkedDraws(program) : linkedDraws;
            linkedDraws.take(day - 1 + now + length / 2, state);
        } else {
            leap.take(state);
        }
        longestLeap = Math.min(1, 1.5 * longestLeap);
        return leapsLeft == 1 ? 1 : now + length;
    }

    private void keepInBounds(int step) {
        termsSinceCheck += termsAStep;
        if (termsSinceCheck >= TERMS_BETWEEN_CHECKS) {
            termsSinceCheck = 0;
            checkpoint.run();
        }
        if (step > MOST_STEPS_A_DAY) {
            Channel busiest = Collections.max(List.of(channels), Comparator.comparingDouble(channel -> channel.total));
            throw failureOf(busiest).tooFast(busiest.ratesInUse().max().orElse(0));
        }
    }

    private FlowFailure failureOf(Channel channel) {
        return FlowFailure.of(channel.transition.flow(), scenario, day);
    }
}
