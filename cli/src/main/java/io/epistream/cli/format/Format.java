package io.epistream.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.json.Text;
import java.io.Writer;
import java.util.Iterator;
import java.util.Locale;
import java.util.function.Consumer;

/** The values of {@code --format}. */
public enum Format {
    TABLE,
    JSONL,
    CSV,
    SUMMARY_CSV,
    HUBVERSE;

    /** {@code notes} gets what belongs on standard error. */
    public Printer printer(Writer out, Consumer<String> notes) {
        return switch (this) {
            case TABLE -> new TablePrinter(out);
            case JSONL ->
                (results, origin) -> {
                    for (Iterator<byte[]> records = results.records().iterator(); records.hasNext(); ) {
                        // Such characters can only be inside strings, where their escapes mean the same.
                        out.append(Text.printable(new String(records.next(), UTF_8)))
                                .append('\n');
                    }
                };
            case CSV -> CsvPrinter.ofRecords(out, notes);
            case SUMMARY_CSV -> CsvPrinter.ofSummaries(out);
            case HUBVERSE -> new HubversePrinter(out, notes);
        };
    }

    /**
     * Whether results must be shown in the order of their requests. One table for all should be the same each time, and
     * without ids only their order ties records to requests.
     */
    public boolean needsOrder(boolean eachHasItsOwnId) {
        return this != TABLE && !(this == JSONL && eachHasItsOwnId);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
