package io.epistream.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.json.Text;
import java.io.Writer;
import java.util.Iterator;
import java.util.Locale;

/** The values of {@code --format}. */
public enum Format {
    TABLE,
    JSONL,
    CSV,
    HUBVERSE;

    public Printer printer(Writer out) {
        return switch (this) {
            case TABLE -> new TablePrinter(out);
            case JSONL ->
                (results, source) -> {
                    for (Iterator<byte[]> records = results.records().iterator(); records.hasNext(); ) {
                        // Such characters can only be inside strings, where their escapes mean the same.
                        out.append(Text.printable(new String(records.next(), UTF_8)))
                                .append('\n');
                    }
                };
            case CSV -> new CsvPrinter(out);
            case HUBVERSE -> new HubversePrinter(out);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
