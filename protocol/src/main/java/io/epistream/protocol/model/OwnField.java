package io.epistream.protocol.model;

/**
 * A daily field of a definition, or a signal.
 *
 * @param place its number among the definition's fields, or among the signals
 */
public record OwnField(Declaration declaration, boolean isSignal, int place) implements Field {}
