package io.epistream.simulation.work;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Who has which items of a stage. An item is free, then taken by one of the owner's threads or lent to a helper, then
 * done. What was lent can be taken back, and the first to finish an item counts.
 */
final class Worklist {
    private final int size;
    private final BitSet taken = new BitSet();
    private final BitSet done = new BitSet();
    private final Deque<Loan> loans = new ArrayDeque<>();
    private int doneCount;
    private boolean isDraining;

    /** Items that were offered at a desk. */
    record Loan(int desk, long ticket, Items items, long since) {}

    Worklist(int size) {
        this.size = size;
    }

    /**
     * Items for one of the owner's threads; null if none is left but those that its other threads have. Once nothing is
     * free, it takes back the latest loan and works from the end, towards the helper who works from the start.
     */
    synchronized @Nullable Items takeHome(int most, Consumer<Loan> recall) {
        while (free() == 0 && !loans.isEmpty()) {
            isDraining = true;
            Loan latest = loans.removeLast();
            release(latest.items());
            recall.accept(latest);
        }
        if (free() == 0) {
            return null;
        }
        if (!isDraining) {
            return takeFirst(most);
        }
        int end = taken.previousClearBit(size - 1) + 1;
        return take(Math.max(end - most, taken.previousSetBit(end - 1) + 1), end);
    }

    /** Null if nothing is free, or the owner has begun to take loans back. */
    synchronized @Nullable Loan lend(int desk, long ticket, int most, long now) {
        if (isDraining || free() == 0) {
            return null;
        }
        loans.add(new Loan(desk, ticket, takeFirst(most), now));
        return loans.getLast();
    }

    /** Forgets the loans that are done. Frees and returns those that are overdue. */
    synchronized List<Loan> settle(Predicate<Loan> isOverdue) {
        loans.removeIf(
                loan -> done.nextClearBit(loan.items().first()) >= loan.items().end());
        List<Loan> overdue = loans.stream().filter(isOverdue).toList();
        loans.removeAll(Set.copyOf(overdue));
        overdue.forEach(loan -> release(loan.items()));
        return overdue;
    }

    /** Frees those that are not done. */
    synchronized void release(Items items) {
        for (int index = items.first(); index < items.end(); index++) {
            taken.set(index, done.get(index));
        }
    }

    synchronized Map<Integer, Integer> loansByDesk() {
        Map<Integer, Integer> counts = new HashMap<>();
        loans.forEach(loan -> counts.merge(loan.desk(), 1, Integer::sum));
        return counts;
    }

    /** Returns whether the caller is the first to have finished it. */
    synchronized boolean finish(int index) {
        if (done.get(index)) {
            return false;
        }
        done.set(index);
        taken.set(index);
        doneCount++;
        return true;
    }

    synchronized boolean isDone(int index) {
        return done.get(index);
    }

    synchronized boolean isComplete() {
        return doneCount == size;
    }

    synchronized int free() {
        return size - taken.cardinality();
    }

    private Items takeFirst(int most) {
        int first = taken.nextClearBit(0);
        int next = taken.nextSetBit(first);
        return take(first, first + Math.min(most, (next < 0 ? size : next) - first));
    }

    private Items take(int first, int end) {
        taken.set(first, end);
        return new Items(first, end);
    }
}
