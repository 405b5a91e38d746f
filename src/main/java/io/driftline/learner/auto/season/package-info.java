/** Long seasons as tables, learnt against a slow baseline. */
@Internal
@NullMarked
package io.driftline.learner.auto.season;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
