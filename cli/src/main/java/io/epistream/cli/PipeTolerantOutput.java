package io.epistream.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;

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
            if (!isClosedPipe(e)) {
                throw e;
            }
            hasReader = false;
        }
    }

    /** Java gives an error's text, in the user's language, and not its number. A pipe of our own shows what that text is. */
    private static boolean isClosedPipe(IOException failure) throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        try (Pipe.SinkChannel sink = pipe.sink()) {
            sink.write(ByteBuffer.allocate(1));
            return false;
        } catch (IOException closedPipe) {
            return Objects.equals(closedPipe.getMessage(), failure.getMessage());
        }
    }
}
