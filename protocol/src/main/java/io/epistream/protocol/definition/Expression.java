package io.epistream.protocol.definition;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A parsed formula. It is a list and not a tree, so that nothing that reads it can run out of stack.
 *
 * @param text as the user wrote it
 * @param terms in postfix order: each operator follows its operands
 */
public record Expression(String text, List<Term> terms) {
    /** Days since the start. */
    public static final String TIME = "t";

    /** All compartments but {@code deaths}. */
    public static final String LIVING = "living";

    static final String PI = "pi";

    /** One step of a formula. */
    public sealed interface Term {}

    public record Constant(double value) implements Term {}

    public record Variable(String name) implements Term {}

    public record Operation(Operator operator) implements Term {}

    /** What the terms mean, in a domain such as numbers or a program's registers. */
    public interface Interpreter<T> {
        T constant(double value);

        T variable(String name);

        /** With one operand, {@code b} repeats it. */
        T apply(Operator operator, T a, T b);
    }

    public <T> T interpret(Interpreter<T> interpreter) {
        Deque<T> stack = new ArrayDeque<>();
        for (Term term : terms) {
            if (term instanceof Constant constant) {
                stack.push(interpreter.constant(constant.value()));
            } else if (term instanceof Variable variable) {
                stack.push(interpreter.variable(variable.name()));
            } else if (term instanceof Operation operation) {
                T last = stack.pop();
                T first = operation.operator().operands() == 2 ? stack.pop() : last;
                stack.push(interpreter.apply(operation.operator(), first, last));
            }
        }
        return stack.pop();
    }

    /** The value of an expression in the parameters alone. */
    public double evaluate(ToDoubleFunction<String> parameters) {
        return interpret(new Interpreter<Double>() {
            @Override
            public Double constant(double value) {
                return value;
            }

            @Override
            public Double variable(String name) {
                return parameters.applyAsDouble(name);
            }

            @Override
            public Double apply(Operator operator, Double a, Double b) {
                return operator.apply(a, b);
            }
        });
    }

    /** The names that it reads, each once. */
    public List<String> names() {
        return terms.stream()
                .filter(Variable.class::isInstance)
                .map(term -> ((Variable) term).name())
                .distinct()
                .toList();
    }
}
