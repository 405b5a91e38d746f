/** From a message or a line to a row of cells, and from there to an event. */
@Internal
@NullMarked
package io.driftline.io.row;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
