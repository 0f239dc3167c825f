package io.epistream.protocol.request;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.model.ModelSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What could be made of a request record. Even a rejected one keeps its id and labels where they could be read.
 *
 * @param request null if there are problems
 */
public record Reading(
        String id,
        @Nullable ModelSpec model,
        JsonNode labels,
        @Nullable Request request,
        List<Problem> problems) {}
