package io.epistream.simulation.work;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Gets one stage done with a crew. The owner's cores work through the items and keep what they make, while the study's
 * own thread lends items out and takes pieces in. The owner can always finish alone, so nothing waits on a helper.
 */
final class SharedStage {
    private static final long SHORTEST_TICK_MILLIS = 5;
    private static final long LONGEST_TICK_MILLIS = 200;
    private static final int TICKS_IN_AN_AGE = 20;

    private final Stage stage;
    private final Shift shift;
    private final Sharing sharing;
    private final Crew crew;
    private final Pace pace;
    private final Worklist items;
    private final long started = System.nanoTime();

    /** Recalled loans that a helper may have begun. */
    private final Queue<Worklist.Loan> takenBack = new ConcurrentLinkedQueue<>();

    private final CountDownLatch ended = new CountDownLatch(1);

    /** By item, so that the one reported is the one that a single thread would have met. */
    private final ConcurrentSkipListMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();

    /** Ends an item that somebody else has finished, or that a failure has made pointless. */
    private static final class Superseded extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    SharedStage(Stage stage, Shift shift, Sharing sharing) {
        this.stage = stage;
        this.shift = shift;
        this.sharing = sharing;
        crew = sharing.crew();
        pace = sharing.paceOf(stage.step());
        items = new Worklist(stage.size());
    }

    void complete() {
        shift.cores().stepAside(this::catchUp);
        if (!items.isComplete()) {
            shift.cores().onEachCore(this::workAtHome, this::dispatch);
        }
        Cores.rethrowFirst(failures.values());
    }

    private void catchUp() {
        while (!items.isComplete() && sharing.isCatchingUp(stage)) {
            shift.checkWanted();
            receive();
        }
    }

    private void workAtHome() {
        Piece.Writer writer = new Piece.Writer(sharing.fingerprint(), stage.number(), crew.mostBytes(), crew::keep);
        for (Items mine = takeHome(); mine != null; mine = takeHome()) {
            work(mine, pace.isWorthKeeping() ? writer : null);
        }
        guard(stage.size(), writer::flush);
    }

    private void work(Items mine, Piece.@Nullable Writer writer) {
        long began = System.nanoTime();
        long bytes = 0;
        long runs = 0;
        int count = 0;
        int index = mine.first();
        do {
            Yield made = attempt(index++, writer);
            if (made != null) {
                count++;
                bytes += made.mostBytes();
                runs += made.runs();
            }
        } while (index < mine.end() && !Pace.isTooLongAtHome(secondsSince(began)));
        items.release(new Items(index, mine.end()));
        if (count > 0) {
            pace.measure(count, secondsSince(began), bytes);
            shift.progress().noteSecondsARun(secondsSince(began) / (double) Math.max(count, runs));
        }
    }

    private @Nullable Items takeHome() {
        Queue<Worklist.Loan> recalled = new ArrayDeque<>();
        Items mine = failures.isEmpty() ? items.takeHome(pace.itemsAtHome(), recalled::add) : null;
        guard(stage.size(), () -> recalled.forEach(this::recall));
        return mine;
    }

    /** Null if the item did not end here. */
    private @Nullable Yield attempt(int index, Piece.@Nullable Writer writer) {
        try {
            double[] input = stage.input().apply(index);
            Yield made = Yield.of(stage.step(), index, input, shift, () -> {
                shift.checkpoint();
                if (items.isDone(index) || failures.floorKey(index) != null) {
                    throw new Superseded();
                }
            });
            if (accept(index, made) && writer != null && sharing.hasStarted()) {
                writer.add(index, input, made);
            }
            return made;
        } catch (Superseded elsewhere) {
            return null;
        } catch (RuntimeException | Error e) {
            fail(index, e);
            return null;
        }
    }

    private void dispatch() {
        guard(-1, () -> {
            try {
                while (ended.getCount() > 0) {
                    shift.checkWanted();
                    sharing.startIfDue(pace.timeFor(items.free(), shift.cores().count(), secondsSince(started)));
                    if (sharing.hasStarted() && !sharing.isAheadOf(stage)) {
                        lend();
                        receive();
                    } else {
                        ended.await(tick().toMillis(), TimeUnit.MILLISECONDS);
                    }
                }
            } catch (InterruptedException closing) {
                throw new CancellationException();
            }
        });
        takenBack.addAll(items.settle(loan -> true));
        guard(stage.size(), () -> takenBack.forEach(loan -> crew.recall(loan.desk(), loan.ticket(), true)));
    }

    private void lend() {
        double waited = secondsSince(started);
        items.settle(loan ->
                        secondsSince(loan.since()) > pace.patience(loan.items().size(), waited))
                .forEach(this::recall);
        Map<Integer, Integer> desks = crew.desks();
        Map<Integer, Integer> lent = items.loansByDesk();
        int places = shift.cores().count()
                + desks.values().stream().mapToInt(room -> room).sum();
        desks.forEach((desk, room) -> {
            for (int left = room - lent.getOrDefault(desk, 0); left > 0; left--) {
                int count = Math.min(
                        pace.itemsToLend(items.free(), places, waited, crew.mostBytes()),
                        Part.mostItems(stage, crew.mostBytes()));
                Worklist.Loan loan =
                        count > 0 ? items.lend(desk, sharing.nextTicket(), count, System.nanoTime()) : null;
                if (loan == null) {
                    return;
                }
                crew.offer(desk, loan.ticket(), Part.write(sharing.fingerprint(), stage, loan.items()));
            }
        });
    }

    private void recall(Worklist.Loan loan) {
        takenBack.add(loan);
        crew.recall(loan.desk(), loan.ticket(), false);
    }

    private void receive() {
        Piece piece = sharing.next(stage, tick());
        for (int i = 0; piece != null && i < piece.yields().size(); i++) {
            if (accept(piece.first() + i, piece.yields().get(i))) {
                shift.progress().addRunsMadeElsewhere(piece.yields().get(i).runs());
            }
        }
    }

    private boolean accept(int index, Yield made) {
        boolean isFirst = items.finish(index);
        if (isFirst) {
            stage.fold().accept(made, index);
            if (items.isComplete()) {
                ended.countDown();
            }
        }
        return isFirst;
    }

    /** Waiting for a piece can't be cut short when the stage ends, so the wait is a small share of the stage's age. */
    private Duration tick() {
        long millis = (long) (1000 * secondsSince(started)) / TICKS_IN_AN_AGE;
        return Duration.ofMillis(Math.max(SHORTEST_TICK_MILLIS, Math.min(LONGEST_TICK_MILLIS, millis)));
    }

    private void guard(int index, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            fail(index, e);
        }
    }

    private void fail(int index, Throwable cause) {
        failures.putIfAbsent(index, cause);
        ended.countDown();
    }

    private static double secondsSince(long nanoTime) {
        return (double) (System.nanoTime() - nanoTime) / 1e9;
    }
}
