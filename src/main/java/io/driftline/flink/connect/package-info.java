/** Sources, watermarks and sinks, for files and Kafka. */
@Internal
@NullMarked
package io.driftline.flink.connect;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
