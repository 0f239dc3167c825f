package io.epistream.protocol.definition;

/** All that an expression can do to numbers. {@link StrictMath} gives the same digits on every processor. */
public enum Operator {
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    POWER(2),
    NEGATE(1),
    EXP(1),
    LOG(1),
    SQRT(1),
    SIN(1),
    COS(1),
    ABS(1),
    MIN(2),
    MAX(2),
    /** Its operand as a share of the living among the people that one meets. */
    MET(1);

    private final int operands;

    Operator(int operands) {
        this.operands = operands;
    }

    public int operands() {
        return operands;
    }

    /** Whether it is written as its name and brackets. */
    boolean isFunction() {
        return compareTo(EXP) >= 0;
    }

    /** An operator with one operand ignores {@code b}, but for {@link #MET}, where it is the living of one population. */
    public double apply(double a, double b) {
        return switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> StrictMath.pow(a, b);
            case NEGATE -> -a;
            case EXP -> StrictMath.exp(a);
            case LOG -> StrictMath.log(a);
            case SQRT -> Math.sqrt(a);
            case SIN -> StrictMath.sin(a);
            case COS -> StrictMath.cos(a);
            case ABS -> Math.abs(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case MET -> b == 0 ? 0 : a / b;
        };
    }
}
