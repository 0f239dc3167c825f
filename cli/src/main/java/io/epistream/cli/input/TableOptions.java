package io.epistream.cli.input;

import io.epistream.protocol.json.DecimalMark;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What the user has said about every table that the command reads. */
record TableOptions(
        @Nullable Charset encoding,
        @Nullable String sheet,
        @Nullable DecimalMark decimalMark) {}
