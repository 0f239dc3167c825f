package io.epistream.protocol.structure;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;

/** Holds a structure's lists and matrices to their sizes. {@code faultsBefore} are those that are not the structure's. */
record Sizes(Faults faults, int faultsBefore) {
    boolean isFaulty() {
        return faults.count() > faultsBefore;
    }

    void limit(int count, int most, String what, String path, String advice) {
        if (count > most) {
            faults.add(
                    StructureShape.AT + path,
                    ErrorCode.LIMIT,
                    "%s %s is past the limit of %s; %s".formatted(Text.count(count), what, Text.count(most), advice));
        }
    }

    double[][] matrix(JsonNode rows, int size, String each, String at) {
        boolean isSquare = hasLength(rows.size(), size, "rows", each, at);
        for (int row = 0; row < size && isSquare; row++) {
            isSquare = hasLength(rows.path(row).size(), size, "numbers", each, at + "/" + row);
        }
        return rows.valueStream().map(Json::doubles).toArray(double[][]::new);
    }

    boolean hasLength(int length, int needed, String what, String each, String at) {
        if (length != needed) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "has %d %s, and needs %d: one for each %s".formatted(length, what, needed, each));
        }
        return length == needed;
    }
}
