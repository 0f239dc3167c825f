/** The {@code doctor} command. {@code Examiner} asks Kafka, and each check judges the answers without it. */
@NullMarked
package io.epistream.cli.doctor;

import org.jspecify.annotations.NullMarked;
