/** The job graph, its keyed functions, serializers, sources, sinks and metrics. */
@NullMarked
package io.driftline.flink;

import org.jspecify.annotations.NullMarked;
