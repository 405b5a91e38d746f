/** The dynamic GLM at work: its layout, design matrix, and time and measurement updates. */
@Internal
@NullMarked
package io.driftline.learner.glm;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
