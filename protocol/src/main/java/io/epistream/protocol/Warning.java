package io.epistream.protocol;

/** Something to know before trusting a result. */
public record Warning(String code, String message) {}
