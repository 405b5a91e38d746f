/** A job worked out from its input. */
@Internal
@NullMarked
package io.driftline.io.infer;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
