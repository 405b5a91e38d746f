/** The families that have one response and one signal, and their updates. */
@Internal
@NullMarked
package io.driftline.family.scalar;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
