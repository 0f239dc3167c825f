package io.epistream.protocol;

/**
 * One reason why a request was rejected or failed.
 *
 * @param path a JSON Pointer into the request; empty for the whole of it
 */
public record Problem(String path, String code, String message) {
    @Override
    public String toString() {
        return path.isEmpty() ? message : path + ": " + message;
    }
}
