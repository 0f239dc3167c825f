package io.epistream.cli.input;

import io.epistream.cli.table.Source;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a file that the user named; {@code -} is standard input. */
public final class UserFile {
    private static final int MOST_MEBIBYTES = 64;

    private UserFile() {}

    public static String name(Path file) {
        return isStandardInput(file) ? "standard input" : file.toString();
    }

    public static byte[] read(Path file) {
        try (InputStream input = isStandardInput(file) ? System.in : Files.newInputStream(file)) {
            byte[] bytes = input.readNBytes((MOST_MEBIBYTES << 20) + 1);
            if (bytes.length > MOST_MEBIBYTES << 20) {
                throw new UsageError(
                        "%s is past the limit of %d MiB for a file; split it".formatted(name(file), MOST_MEBIBYTES));
            }
            return bytes;
        } catch (IOException e) {
            throw UsageError.of("read", file, e);
        }
    }

    /** A regular file stays on disk. A pipe can be read only once, so it is held in memory. */
    static Source source(Path file) {
        return !isStandardInput(file) && Files.isRegularFile(file) && Files.isReadable(file)
                ? new Source.OnDisk(file)
                : new Source.InMemory(read(file));
    }

    private static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }
}
