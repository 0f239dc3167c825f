package io.epistream.cli.report;

import io.epistream.protocol.json.Text;
import org.apache.commons.text.StringEscapeUtils;

/** Puts anyone's text into markup. */
final class Html {
    private Html() {}

    /** {@code opening} is ours, and {@code text} may be anyone's. */
    static String element(String opening, String text) {
        return "<" + opening + ">" + escape(text) + "</" + opening.split(" ", 2)[0] + ">";
    }

    static String escape(String text) {
        return StringEscapeUtils.escapeHtml4(Text.printable(text));
    }
}
