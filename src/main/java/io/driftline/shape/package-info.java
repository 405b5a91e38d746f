/** From raw events to series: one value for each key and step. */
@Internal
@NullMarked
package io.driftline.shape;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
