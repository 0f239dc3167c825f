package io.epistream.cli.format;

/**
 * Where a request came from.
 *
 * @param place its place among the command's requests, from 0
 * @param source its file and line; empty if it has none
 */
public record Origin(int place, String source) {}
