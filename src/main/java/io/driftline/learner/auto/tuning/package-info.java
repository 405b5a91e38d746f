/** The numbers of the auto model that were fitted to data. */
@Internal
@NullMarked
package io.driftline.learner.auto.tuning;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
