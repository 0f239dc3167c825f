package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A number between bounds. It may be written as text, and a share or factor as a percentage. */
public record Range(double min, double max, boolean excludesMin, boolean isWhole, boolean takesPercent, String advice)
        implements Shape {
    public static final Range ANY = of(-Double.MAX_VALUE, Double.MAX_VALUE);
    public static final Range SHARE = of(0, 1).orPercent();
    public static final Range POSITIVE = of(0, Double.MAX_VALUE).aboveMin();
    public static final Range COUNT = wholeFrom(0);

    public static Range of(double min, double max) {
        return new Range(min, max, false, false, false, "");
    }

    public static Range whole(double min, double max) {
        return new Range(min, max, false, true, false, "");
    }

    public static Range wholeFrom(double min) {
        return whole(min, Double.MAX_VALUE);
    }

    public Range aboveMin() {
        return new Range(min, max, true, isWhole, takesPercent, advice);
    }

    public Range orPercent() {
        return new Range(min, max, excludesMin, isWhole, true, advice);
    }

    /** Adds to the message for a number outside the range. */
    public Range advising(String text) {
        return new Range(min, max, excludesMin, isWhole, takesPercent, text);
    }

    public boolean contains(double value) {
        return (excludesMin ? value > min : value >= min) && value <= max && (!isWhole || value == Math.rint(value));
    }

    public double clamp(double value) {
        return Math.max(min, Math.min(max, value));
    }

    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        Double value = raw.isNumber() ? Double.valueOf(raw.doubleValue()) : spelled(raw, path, faults);
        if (value == null) {
            return null;
        }
        if (!contains(value)) {
            String message = "must be " + this + ", not " + Text.describe(raw);
            faults.add(path, ErrorCode.OUT_OF_RANGE, advice.isEmpty() ? message : message + "; " + advice);
            return null;
        }
        return Json.number(value);
    }

    private @Nullable Double spelled(JsonNode raw, String path, Faults faults) {
        String text = Text.plain(raw.asText());
        boolean percent = takesPercent && text.endsWith("%");
        String digits = percent ? text.substring(0, text.length() - 1) : text;
        BigDecimal withPoint = DecimalMark.POINT.read(digits);
        BigDecimal withComma = DecimalMark.COMMA.read(digits);
        // A point is the decimal mark, unless people are counted: "500.000" is half a million to many.
        boolean countsPeople = !takesPercent && max >= 1e9 && max < Double.MAX_VALUE && digits.contains(".");
        if (withPoint != null && withComma != null && (digits.contains(",") || countsPeople)) {
            faults.add(
                    path,
                    ErrorCode.AMBIGUOUS,
                    "%s could be %s or %s; write the number with no mark between thousands, and no quotes"
                            .formatted(
                                    Text.describe(raw),
                                    Text.number(withPoint.doubleValue()),
                                    Text.number(withComma.doubleValue())));
            return null;
        }
        BigDecimal value = withPoint != null ? withPoint : withComma;
        if (value == null) {
            Shapes.wrongType(toString(), raw, path, faults);
            return null;
        }
        // Shifting the decimal point keeps "0.1%" the same double as 0.001.
        return percent ? value.scaleByPowerOfTen(-2).doubleValue() : value.doubleValue();
    }

    @Override
    public ObjectNode schema() {
        ObjectNode schema = Shapes.type(isWhole ? "integer" : "number");
        if (min > -Double.MAX_VALUE) {
            schema.set(excludesMin ? "exclusiveMinimum" : "minimum", Json.number(min));
        }
        return max < Double.MAX_VALUE ? schema.set("maximum", Json.number(max)) : schema;
    }

    /** The bounds in words. */
    public String bounds() {
        if (max == Double.MAX_VALUE) {
            return min == -Double.MAX_VALUE
                    ? ""
                    : (excludesMin ? "above " : "from ") + Text.number(min) + (excludesMin ? "" : " up");
        }
        if (min == -Double.MAX_VALUE) {
            return "at most " + Text.number(max);
        }
        return (excludesMin ? "above %s and at most %s" : "from %s to %s")
                .formatted(Text.number(min), Text.number(max));
    }

    @Override
    public String toString() {
        return ((isWhole ? "a whole number " : "a number ") + bounds()).strip();
    }
}
