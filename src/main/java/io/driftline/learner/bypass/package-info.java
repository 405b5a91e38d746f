/**
 * BYPASS, ADA-BYPASS and their baseline: regressions that adapt their own noise. See
 * docs/learners.md.
 */
@Internal
@NullMarked
package io.driftline.learner.bypass;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
