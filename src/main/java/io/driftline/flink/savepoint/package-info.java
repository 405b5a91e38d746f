/** Savepoints as JSON Lines and back, and savepoints from history, with the State Processor API. */
@NullMarked
package io.driftline.flink.savepoint;

import org.jspecify.annotations.NullMarked;
