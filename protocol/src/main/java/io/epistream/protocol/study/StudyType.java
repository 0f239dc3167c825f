package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.result.Result;
import io.epistream.protocol.shape.Key;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The declaration of one kind of study.
 *
 * @param sendsDays whether daily records are sent unless the request says otherwise
 * @param keys its keys in a request, beside {@code type}
 * @param binder turns those keys, canonical and with their defaults, into the study
 * @param result the record that declares its {@code result}
 */
public record StudyType(
        String name,
        String meaning,
        boolean sendsDays,
        Function<ModelSpec, List<Key>> keys,
        BiFunction<JsonNode, StudyContext, Study> binder,
        Class<? extends Result> result) {}
