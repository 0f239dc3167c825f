package io.epistream.cli.hub;

import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a hub's file. Null leaves a matter to the hub and the request.
 *
 * @param cells column → its value on every row
 * @param horizonZero the days from a round's date to the last day of horizon 0
 * @param field which of a forecast's fields the hub is to get
 */
public record HubChoices(
        @Nullable String target,
        @Nullable LocalDate round,
        Map<String, String> cells,
        @Nullable Integer horizonZero,
        @Nullable String field) {}
