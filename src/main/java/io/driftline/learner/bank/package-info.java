/** Averages of competing models, weighted by their record. */
@Internal
@NullMarked
package io.driftline.learner.bank;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
