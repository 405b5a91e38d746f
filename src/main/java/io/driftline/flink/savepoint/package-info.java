/** Savepoints as JSON Lines and back, and savepoints from history, with the State Processor API. */
@Internal
@NullMarked
package io.driftline.flink.savepoint;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
