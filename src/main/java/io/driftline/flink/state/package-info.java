/** What the operators keep, in the cache and as bytes. */
@Internal
@NullMarked
package io.driftline.flink.state;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
