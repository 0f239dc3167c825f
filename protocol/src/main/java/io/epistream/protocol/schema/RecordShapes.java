package io.epistream.protocol.schema;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.result.Meaning;
import io.epistream.protocol.result.OrNull;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the shape of a result off its record. {@code outcome} is the shape of a run's outcome. */
record RecordShapes(Shape outcome) {

    List<Key> keysOf(Class<?> type) {
        return Stream.of(type.getRecordComponents()).map(this::key).toList();
    }

    private Key key(RecordComponent component) {
        Key key = Key.of(
                component.getName(),
                shapeOf(component.getGenericType()),
                requireNonNull(component.getAnnotation(Meaning.class), component::toString)
                        .value());
        if (component.isAnnotationPresent(OrNull.class)) {
            return key.required().nullable();
        }
        return component.getAnnotatedType().isAnnotationPresent(Nullable.class) ? key : key.required();
    }

    private Shape shapeOf(Type type) {
        if (type instanceof ParameterizedType container) {
            Type[] arguments = container.getActualTypeArguments();
            Type held = arguments[arguments.length - 1];
            Shape item = held.equals(Double.class) ? Shapes.orNull(Range.ANY) : shapeOf(held);
            return container.getRawType().equals(Map.class) ? new MapShape(item) : ListShape.of(item);
        }
        Class<?> plain = (Class<?>) type;
        return switch (plain.getSimpleName()) {
            case "double", "Double" -> Range.ANY;
            case "int", "Integer", "long" -> Range.COUNT;
            case "boolean" -> Shapes.described(Shapes.type("boolean"));
            case "String" -> Shapes.TEXT;
            case "DateOrNull" -> Shapes.orNull(Shapes.TEXT);
            case "ObjectNode" -> ResultShapes.OBJECT;
            case "Problem" -> ResultShapes.PROBLEM;
            case "RunOutcome" -> outcome;
            default -> ObjectShape.open(keysOf(plain));
        };
    }
}
