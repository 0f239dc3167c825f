/** Requests between the poll that brought them and the transaction that answers them. */
@NullMarked
package io.epistream.worker.backlog;

import org.jspecify.annotations.NullMarked;
