/** The distributions that the auto model predicts with, and their combination. */
@Internal
@NullMarked
package io.driftline.learner.auto.predictive;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
