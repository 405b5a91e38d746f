/** Special functions, quadrature, distributions and searches, which know nothing of models. */
@Internal
@NullMarked
package io.driftline.math;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
