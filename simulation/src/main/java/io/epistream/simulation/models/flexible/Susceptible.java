package io.epistream.simulation.models.flexible;

import io.epistream.simulation.numerics.Urn;

/** Everyone who can be infected: those who were never immune, and the waned of each kind of immunity. */
final class Susceptible {
    private final Immunity[] immunities;
    private final Counting counting;
    private double neverImmune;
    /** The sum of the waned pools. */
    private double waned;

    private boolean anyHaveWaned;
    /** Test isolations that the published accounting takes from here today, and from tomorrow's cohort. */
    private double loan;

    Susceptible(double people, Counting counting, Immunity... immunities) {
        this.counting = counting;
        neverImmune = people;
        this.immunities = immunities;
    }

    double available() {
        return loan == 0 ? pools() : Math.max(0, pools() - loan);
    }

    void add(double people) {
        neverImmune += people;
    }

    /** To be called when people have waned. */
    void recount() {
        anyHaveWaned = true;
        waned = 0;
        for (Immunity immunity : immunities) {
            waned += immunity.waned;
        }
    }

    /** Returns how many there were to lend. */
    double lend(double people) {
        loan = Math.min(people, pools());
        return loan;
    }

    /** Ends the loan, and returns it. */
    double recall() {
        double owed = loan;
        loan = 0;
        return owed;
    }

    /** Draws people as infections, which each waned pool keeps count of. */
    double infect(double people) {
        if (counting.isWhole()) {
            return drawWhole(people, true);
        }
        if (anyHaveWaned) {
            double share = waned > 0 ? Math.min(1, people / pools()) : 0;
            for (Immunity immunity : immunities) {
                immunity.noteInfections(immunity.waned * share);
            }
        }
        return draw(people);
    }

    /** Takes people from the pools in proportion. Returns how many there were to take. */
    double draw(double people) {
        if (counting.isWhole()) {
            return drawWhole(people, false);
        }
        double available = available();
        double drawn = people < available ? people : available;
        if (waned == 0) {
            neverImmune -= drawn;
            return drawn;
        }
        double share = drawn / pools();
        neverImmune -= neverImmune * share;
        for (Immunity immunity : immunities) {
            immunity.waned -= immunity.waned * share;
        }
        recount();
        return drawn;
    }

    private double drawWhole(double people, boolean areInfections) {
        double drawn = Math.min(people, pools());
        Urn urn = counting.urn(pools(), drawn);
        neverImmune -= urn.takeFrom(neverImmune);
        for (Immunity immunity : immunities) {
            double taken = urn.takeFrom(immunity.waned);
            immunity.waned -= taken;
            if (areInfections) {
                immunity.noteInfections(taken);
            }
        }
        recount();
        return drawn;
    }

    private double pools() {
        return neverImmune + waned;
    }
}
