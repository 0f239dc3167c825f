package io.epistream.protocol.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;

/** What every record of one request carries. */
public record Identity(String id, String ref) {
    public static String ref(int partition, long offset) {
        return partition + "-" + offset;
    }

    public ObjectNode record(String type) {
        return Json.object().put("type", type).put("id", id).put("ref", ref);
    }
}
