package io.epistream.worker.settings;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The command was given something that it can't work with. The message names the cause, and is all the user sees. */
public final class UsageError extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UsageError(String message) {
        super(message);
    }

    public static UsageError of(String action, Path file, IOException cause) {
        String reason = cause instanceof NoSuchFileException
                ? "no such file or folder"
                : cause instanceof AccessDeniedException
                        ? "permission denied"
                        : cause instanceof FileSystemException named && named.getReason() != null
                                ? named.getReason()
                                : String.valueOf(cause.getMessage());
        return new UsageError("can't " + action + " " + file + ": " + reason);
    }
}
