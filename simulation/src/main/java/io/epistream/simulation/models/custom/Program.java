package io.epistream.simulation.models.custom;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.Expression;
import io.epistream.protocol.definition.Operator;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A definition as steps on numbered registers, compiled once for all of a request's runs. The compartments come first,
 * in order of name so that the order of a request's keys changes no sum; then the living, the time and the parameters.
 * Equal parts of expressions share a register.
 */
final class Program {
    /** In place of a compartment, a sum or a register. */
    static final int NONE = -1;

    /** Sets register {@code out}. */
    record Step(Operator operator, int a, int b, int out) {}

    /** A flow: {@code from} and {@code to} are compartments, {@code rate} a register, and {@code sum} its daily field. */
    record Transition(Definition.Flow flow, int from, int to, int rate, int sum) {}

    private record Call(Operator operator, int a, int b) {}

    final Definition definition;
    final List<String> compartments;
    final List<String> sums;
    final List<Transition> transitions;
    final int living;
    final int time;

    /** Register → its number. */
    final Map<Integer, Double> constants = new LinkedHashMap<>();

    /** Steps that read only parameters, and so run only when one changes. */
    final List<Step> onChange = new ArrayList<>();

    final List<Step> forRates;
    final List<Step> forFields;

    private final Map<String, Integer> byName = new HashMap<>();
    private final Map<String, Integer> sumPlaces = new HashMap<>();
    private final Map<Double, Integer> byValue = new HashMap<>();
    private final Map<Call, Integer> byCall = new HashMap<>();
    private final List<Step> onState = new ArrayList<>();
    private final BitSet readsState = new BitSet();
    private final BitSet fields = new BitSet();
    private final BitSet dividesByPeople = new BitSet();
    private final Map<Integer, Step> steps = new HashMap<>();

    /** Register → the power of people in its unit, if people went into it at all. */
    private final Map<Integer, Integer> powers = new HashMap<>();

    private final boolean ratesReadTime;
    private int registers;

    private Program(Definition definition) {
        this.definition = definition;
        compartments = definition.compartments().keySet().stream().sorted().toList();
        sums = definition.flowNames();
        sums.forEach(name -> sumPlaces.put(name, sumPlaces.size()));
        compartments.forEach(this::declare);
        living = declare(Expression.LIVING);
        time = declare(Expression.TIME);
        readsState.set(0, registers);
        definition.parameters().forEach(parameter -> declare(parameter.name()));
        IntStream.rangeClosed(0, living).forEach(register -> powers.put(register, 1));
        Custom.SPEC.parameters().forEach(people -> powers.put(register(people), 1));
        definition.fields().forEach((name, formula) -> byName.put(name, compile(formula)));
        definition.fields().keySet().forEach(name -> fields.set(register(name)));
        transitions = definition.flows().stream()
                .map(flow -> new Transition(
                        flow, register(flow.from()), register(flow.to()), compile(flow.rate()), sum(flow.name())))
                .toList();
        forRates = neededFor(transitions.stream().map(Transition::rate));
        forFields = neededFor(definition.fields().keySet().stream().map(this::register));
        ratesReadTime = forRates.stream().anyMatch(step -> step.a() == time || step.b() == time)
                || transitions.stream().anyMatch(transition -> transition.rate() == time);
    }

    static Program of(ModelSpec model) {
        return model.derived(Program.class, spec -> new Program(requireNonNull(spec.definition())));
    }

    int registers() {
        return registers;
    }

    /** The register of a compartment, field or parameter; {@link #NONE} if there is none of that name. */
    int register(@Nullable String name) {
        return byName.getOrDefault(name, NONE);
    }

    int register(Parameter parameter) {
        return time + 1 + parameter.index();
    }

    /** Whether the name is a compartment's or a field's. */
    boolean isStock(String name) {
        return definition.compartments().containsKey(name)
                || definition.fields().containsKey(name);
    }

    /** The place of a named flow among the {@link #sums}, or {@link #NONE}. */
    int sum(@Nullable String name) {
        return sumPlaces.getOrDefault(name, NONE);
    }

    boolean isLiving(int compartment) {
        return compartment != NONE && !compartments.get(compartment).equals(Definition.DEATHS);
    }

    /** The power of people in its unit: 0 if they cancel out, as in infected / living, or never went into it. */
    int power(int register) {
        return powers.getOrDefault(register, 0);
    }

    /** Whether it comes of a division by people other than the living, as deaths / cases does. */
    boolean dividesByPeople(int register) {
        return dividesByPeople.get(register);
    }

    boolean isField(int register) {
        return fields.get(register);
    }

    /** Null if it is no result of a step. */
    @Nullable
    Step stepTo(int register) {
        return steps.get(register);
    }

    boolean ratesReadTime() {
        return ratesReadTime;
    }

    /** Whether it reads more than parameters and constants. */
    boolean readsState(int register) {
        return readsState.get(register);
    }

    private int declare(String name) {
        byName.put(name, registers);
        return registers++;
    }

    private int compile(Expression expression) {
        return expression.interpret(new Expression.Interpreter<Integer>() {
            @Override
            public Integer constant(double value) {
                int register = byValue.computeIfAbsent(value, unseen -> registers++);
                constants.put(register, value);
                return register;
            }

            @Override
            public Integer variable(String name) {
                return requireNonNull(byName.get(name));
            }

            @Override
            public Integer apply(Operator operator, Integer a, Integer b) {
                return byCall.computeIfAbsent(
                        new Call(operator, a, operator == Operator.MET ? living : b), Program.this::emit);
            }
        });
    }

    private int emit(Call call) {
        boolean varies = readsState.get(call.a()) || readsState.get(call.b());
        readsState.set(registers, varies);
        if (powers.containsKey(call.a()) || powers.containsKey(call.b())) {
            int a = powers.getOrDefault(call.a(), 0);
            int b = powers.getOrDefault(call.b(), 0);
            powers.put(
                    registers,
                    switch (call.operator()) {
                        case MULTIPLY -> a + b;
                        case DIVIDE, MET -> a - b;
                        case ADD, SUBTRACT, MIN, MAX -> Math.max(a, b);
                        case POWER -> a * (int) Math.ceil(constants.getOrDefault(call.b(), 1.0));
                        default -> a;
                    });
        }
        dividesByPeople.set(
                registers,
                call.operator() != Operator.MET
                        && (dividesByPeople(call.a())
                                || dividesByPeople(call.b())
                                || (call.operator() == Operator.DIVIDE && power(call.b()) != 0 && call.b() != living)));
        Step step = new Step(call.operator(), call.a(), call.b(), registers);
        steps.put(registers, step);
        (varies ? onState : onChange).add(step);
        return registers++;
    }

    /** The compartments that these registers read, other than through the living. */
    BitSet compartmentsBehind(Stream<Integer> results) {
        return behind(results).get(0, living);
    }

    private List<Step> neededFor(Stream<Integer> results) {
        BitSet needed = behind(results);
        return onState.stream().filter(step -> needed.get(step.out())).toList();
    }

    private BitSet behind(Stream<Integer> results) {
        BitSet needed = new BitSet();
        results.forEach(needed::set);
        for (int i = onState.size() - 1; i >= 0; i--) {
            Step step = onState.get(i);
            if (needed.get(step.out())) {
                needed.set(step.a());
                needed.set(step.b());
            }
        }
        return needed;
    }
}
