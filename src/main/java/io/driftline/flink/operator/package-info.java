/** The job's functions and operators, with their outputs and metrics. */
@Internal
@NullMarked
package io.driftline.flink.operator;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
