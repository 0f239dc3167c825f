/** Each model's parameters, options, daily fields and outcomes, declared once. Validation, schemas and the reference all come from here. */
@NullMarked
package io.epistream.protocol.model;

import org.jspecify.annotations.NullMarked;
