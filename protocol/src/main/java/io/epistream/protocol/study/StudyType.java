package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Shape;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The declaration of one kind of study.
 *
 * @param sendsDays whether daily records are sent unless the request says otherwise
 * @param keys its keys in a request, beside {@code type}
 * @param binder turns those keys, canonical and with their defaults, into the study
 * @param result the keys of its {@code result}, given the shape of a run's outcome
 */
public record StudyType(
        String name,
        String meaning,
        boolean sendsDays,
        Function<ModelSpec, List<Key>> keys,
        BiFunction<JsonNode, StudyContext, Study> binder,
        Function<Shape, List<Key>> result) {}
