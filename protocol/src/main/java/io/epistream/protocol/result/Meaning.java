package io.epistream.protocol.result;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** What a key of a result holds, for the schemas and the reference. A nullable component is a key that may be absent. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Meaning {
    String value();
}
