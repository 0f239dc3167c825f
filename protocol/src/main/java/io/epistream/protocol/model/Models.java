package io.epistream.protocol.model;

import io.epistream.protocol.shape.Choice;
import java.util.List;

/** The models that a request can name. */
public final class Models {
    public static final List<ModelSpec> ALL = List.of(Flexible.SPEC, Sirvvd.SPEC, Seir.SPEC, Custom.SPEC);
    public static final ModelSpec DEFAULT = Flexible.SPEC;
    public static final Choice<ModelSpec> CHOICE = Choice.of(ALL, ModelSpec::name);

    private Models() {}
}
