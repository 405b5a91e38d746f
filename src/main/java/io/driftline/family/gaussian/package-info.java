/** The Gaussian families whose variance is given or learnt. */
@Internal
@NullMarked
package io.driftline.family.gaussian;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
