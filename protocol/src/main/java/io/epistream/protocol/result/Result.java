package io.epistream.protocol.result;

import com.fasterxml.jackson.databind.JsonNode;

/** What a request came to: a single run's outcome, or a study's result. */
public interface Result {
    default JsonNode toJson() {
        return ResultJson.write(this);
    }
}
