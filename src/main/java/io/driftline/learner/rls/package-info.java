/** Recursive least squares. See docs/learners.md. */
@Internal
@NullMarked
package io.driftline.learner.rls;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
