/** The families whose spread has a signal of its own. */
@Internal
@NullMarked
package io.driftline.family.dispersion;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
