package io.epistream.protocol.definition;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Problem;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a formula by recursive descent, and stops at its first fault.
 *
 * <pre>
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = ("+" | "-") signed | atom ["^" signed]
 * atom    = number | name | function "(" sum {"," sum} ")" | "(" sum ")"
 * </pre>
 */
public final class ExpressionParser {
    public static final int LONGEST = 2000;

    private static final int DEEPEST = 200;
    private static final int END = -1;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern COLUMN = Pattern.compile("column (\\d{1,4}): ");
    private static final Names<Operator> FUNCTIONS = new Names<>();

    static {
        Stream.of(Operator.values())
                .filter(Operator::isFunction)
                .forEach(function -> FUNCTIONS.addExact(Names.camelCase(function), function));
    }

    /**
     * The names that a definition has.
     *
     * @param names each with whether it is a parameter
     * @param parametersOnly for a value that is needed before there is any state
     */
    record Scope(Names<Boolean> names, boolean parametersOnly) {}

    private static final class Fault extends Exception {
        private static final long serialVersionUID = 1;

        private final ErrorCode code;

        Fault(ErrorCode code, String message) {
            super(message);
            this.code = code;
        }
    }

    private final String text;
    private final Scope scope;
    private final boolean givesHints;
    private final List<Expression.Term> terms = new ArrayList<>();
    private int position;
    private int depth;

    private ExpressionParser(String text, Scope scope, boolean givesHints) {
        this.text = text;
        this.scope = scope;
        this.givesHints = givesHints;
    }

    /** Null with the cause in {@code faults}. */
    static @Nullable Expression parse(String text, Scope scope, String path, Faults faults) {
        if (Text.length(text) > LONGEST) {
            faults.add(
                    path,
                    ErrorCode.LIMIT,
                    "the expression has %s characters, past the limit of %s; name a part of it under \"fields\""
                            .formatted(Text.count(Text.length(text)), Text.count(LONGEST)));
            return null;
        }
        ExpressionParser parser = new ExpressionParser(text, scope, DefinitionReader.givesHints(faults));
        try {
            parser.sum();
            if (parser.peek() != END) {
                throw parser.expected("an operator such as *");
            }
            return new Expression(text, List.copyOf(parser.terms));
        } catch (Fault fault) {
            faults.add(path, fault.code, requireNonNull(fault.getMessage()));
            return null;
        }
    }

    /** The column, from 1 and in characters, that a problem with an expression names. */
    public static OptionalInt columnOf(Problem problem) {
        Matcher column = COLUMN.matcher(problem.message());
        return problem.path().startsWith("/definition/") && column.lookingAt()
                ? OptionalInt.of(Integer.parseInt(column.group(1)))
                : OptionalInt.empty();
    }

    private void sum() throws Fault {
        product();
        for (int sign = peek(); accept('+') || accept('-'); sign = peek()) {
            product();
            emit(sign == '+' ? Operator.ADD : Operator.SUBTRACT);
        }
    }

    private void product() throws Fault {
        signed();
        for (int sign = peek(); accept('*') || accept('/'); sign = peek()) {
            if (sign == '*' && peek() == '*') {
                throw fault(position, ErrorCode.SYNTAX, "a power is written with ^, not **");
            }
            signed();
            emit(sign == '*' ? Operator.MULTIPLY : Operator.DIVIDE);
        }
    }

    private void signed() throws Fault {
        if (++depth > DEEPEST) {
            throw fault(
                    position,
                    ErrorCode.LIMIT,
                    "nested past the limit of " + DEEPEST + " levels; name a part under \"fields\"");
        }
        if (accept('-')) {
            signed();
            emit(Operator.NEGATE);
        } else if (accept('+')) {
            signed();
        } else {
            atom();
            if (accept('^')) {
                signed();
                emit(Operator.POWER);
            }
        }
        depth--;
    }

    private void atom() throws Fault {
        if (accept('(')) {
            sum();
            close();
        } else if (peek() != END && Identifier.canStart(peek())) {
            int start = position;
            while (position < text.length() && Identifier.canContinue(text.codePointAt(position))) {
                position = text.offsetByCodePoints(position, 1);
            }
            String name = text.substring(start, position);
            if (accept('(')) {
                call(name, start);
            } else {
                variable(name, start);
            }
        } else {
            number();
        }
    }

    private void number() throws Fault {
        Matcher number = NUMBER.matcher(text).region(position, text.length());
        if (!number.lookingAt()) {
            throw expected("a number, a name or (");
        }
        double value = Double.parseDouble(number.group());
        if (Double.isInfinite(value)) {
            throw fault(position, ErrorCode.OUT_OF_RANGE, Text.quote(number.group()) + " is too large");
        }
        terms.add(new Expression.Constant(value));
        position = number.end();
    }

    private void variable(String name, int start) throws Fault {
        Boolean isParameter = scope.names().find(name);
        if (isParameter == null) {
            throw fault(
                    start,
                    ErrorCode.UNKNOWN_VALUE,
                    "unknown name " + Text.quote(name) + (givesHints ? guess(scope.names(), name) : ""));
        }
        if (!isParameter) {
            requireState(name, start);
        }
        terms.add(name.equals(Expression.PI) ? new Expression.Constant(Math.PI) : new Expression.Variable(name));
    }

    private static String guess(Names<?> names, String name) {
        return names.nearest(name)
                .map(near -> "; did you mean \"" + near + "\"?")
                .orElse("");
    }

    private void call(String name, int start) throws Fault {
        Operator function = FUNCTIONS.find(name);
        if (function == null) {
            throw fault(
                    start,
                    ErrorCode.UNKNOWN_VALUE,
                    Text.quote(name)
                            + (scope.names().find(name) != null
                                    ? " is no function; write * before ( to multiply"
                                    : " is no function; there are " + String.join(", ", FUNCTIONS.names())));
        }
        if (function == Operator.MET) {
            requireState(name, start);
        }
        int given = 0;
        do {
            sum();
            given++;
        } while (accept(','));
        close();
        // min and max take any number from two up.
        if (function.operands() == 1 ? given > 1 : given < 2) {
            throw fault(
                    start,
                    ErrorCode.SYNTAX,
                    "%s takes %s, not %d"
                            .formatted(name, function.operands() == 1 ? "one value" : "two or more values", given));
        }
        for (int i = function.operands(); i <= given; i++) {
            emit(function);
        }
    }

    private void requireState(String name, int start) throws Fault {
        if (scope.parametersOnly()) {
            throw fault(
                    start,
                    ErrorCode.CONFLICT,
                    "only parameters can be used here, and " + Text.quote(name) + " is not one");
        }
    }

    private void close() throws Fault {
        if (!accept(')')) {
            throw expected("an operator or )");
        }
    }

    private void emit(Operator operator) {
        terms.add(new Expression.Operation(operator));
    }

    private boolean accept(char symbol) {
        boolean isNext = peek() == symbol;
        position += isNext ? 1 : 0;
        return isNext;
    }

    /** Skips spaces. The signs that a paper's PDF has count as the keyboard's. */
    private int peek() {
        while (position < text.length()
                && (Character.isWhitespace(text.charAt(position)) || Character.isSpaceChar(text.charAt(position)))) {
            position++;
        }
        int next = position < text.length() ? text.codePointAt(position) : END;
        return switch (next) {
            case '−' -> '-';
            case '×', '·' -> '*';
            default -> next;
        };
    }

    private Fault expected(String what) {
        String found = peek() == END
                ? "the expression ends"
                : "found " + Text.quote(Character.toString(text.codePointAt(position)));
        return fault(position, ErrorCode.SYNTAX, "expected " + what + ", but " + found);
    }

    private Fault fault(int at, ErrorCode code, String message) {
        return new Fault(code, "column " + (text.codePointCount(0, at) + 1) + ": " + message);
    }
}
