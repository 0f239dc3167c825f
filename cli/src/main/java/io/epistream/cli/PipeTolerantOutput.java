package io.epistream.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Standard output whose reader may leave early, as {@code head} does. Any other failure, such as a full disk, counts. */
final class PipeTolerantOutput extends FilterOutputStream {
    private boolean hasReader = true;

    PipeTolerantOutput(OutputStream out) {
        super(out);
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            if (hasReader) {
                out.write(bytes, offset, length);
            }
        } catch (IOException e) {
            // Java gives the error's text, and not its number.
            if (!"Broken pipe".equals(e.getMessage())) {
                throw e;
            }
            hasReader = false;
        }
    }
}
