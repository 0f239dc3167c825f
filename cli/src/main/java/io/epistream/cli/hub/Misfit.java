package io.epistream.cli.hub;

import io.epistream.protocol.json.Text;
import java.util.Collection;
import java.util.stream.Collectors;

/** Why a hub would not take a forecast. The message speaks of the request as "it". */
public final class Misfit extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MOST_LISTED = 8;

    Misfit(String message) {
        super(message);
    }

    static String list(Collection<String> values) {
        return values.stream().limit(MOST_LISTED).map(Text::quote).collect(Collectors.joining(", "))
                + (values.size() > MOST_LISTED ? " and so on" : "");
    }
}
