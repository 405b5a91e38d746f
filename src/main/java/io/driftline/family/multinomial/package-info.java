/** Counts and choices among categories. */
@Internal
@NullMarked
package io.driftline.family.multinomial;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
