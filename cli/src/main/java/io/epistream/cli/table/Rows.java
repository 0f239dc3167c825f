package io.epistream.cli.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The rows of a table that are not blank. Each scan reads them afresh, one at a time. */
public interface Rows {
    int MOST_ROWS = 5_000_000;
    int MOST_COLUMNS = 20_000;

    /** Gives the visitor each row in turn, for as long as it answers true. */
    void scan(Predicate<Row> visitor);

    /** Whether commas part the cells. A comma inside a number is then no decimal mark. */
    default boolean isCommaSeparated() {
        return false;
    }

    default void forEach(Consumer<Row> visitor) {
        scan(row -> {
            visitor.accept(row);
            return true;
        });
    }

    /** Enough rows from the top to tell how the table is laid out. */
    default List<Row> head() {
        List<Row> head = new ArrayList<>();
        long[] cells = {0};
        scan(row -> {
            head.add(row);
            cells[0] += row.cells().size();
            return head.size() < 500 && cells[0] < 50_000;
        });
        return head;
    }
}
