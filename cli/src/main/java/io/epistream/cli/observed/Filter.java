package io.epistream.cli.observed;

import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows that {@code --where} keeps. */
final class Filter {
    private static final int MOST_REMEMBERED = 13;

    private record Condition(int column, String wanted, Set<String> refused) {}

    private final Header header;
    private final @Nullable Integer locations;
    private final List<Condition> conditions = new ArrayList<>();
    /** The most conditions, from the first on, that any row has met. */
    private int mostMet;

    /** @param locations the column that parts the rows among requests, if there is one */
    Filter(Layout layout, Map<String, String> where, @Nullable Integer locations) {
        this.locations = locations;
        header = layout.header();
        where.forEach((name, value) ->
                conditions.add(new Condition(layout.column(name), Row.clean(value), new LinkedHashSet<>())));
    }

    boolean uses(int column) {
        return Objects.equals(locations, column)
                || conditions.stream().anyMatch(condition -> condition.column() == column);
    }

    boolean keeps(Row row) {
        for (int i = 0; i < conditions.size(); i++) {
            Condition condition = conditions.get(i);
            String cell = row.cell(condition.column());
            if (!cell.equalsIgnoreCase(condition.wanted())) {
                if (condition.refused().size() < MOST_REMEMBERED) {
                    condition.refused().add(cell);
                }
                return false;
            }
            mostMet = Math.max(mostMet, i + 1);
        }
        return true;
    }

    void refuseIfNoneKept() {
        if (mostMet < conditions.size()) {
            Condition unmet = conditions.get(mostMet);
            throw new UsageError("no row has %s in column %s; its values are %s"
                    .formatted(
                            Text.quote(unmet.wanted()),
                            header.describe(unmet.column()),
                            Header.list(
                                    unmet.refused().stream().map(Text::quote).toList())));
        }
    }
}
