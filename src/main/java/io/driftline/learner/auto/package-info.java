/** The model that tunes itself to each key. */
@NullMarked
package io.driftline.learner.auto;

import org.jspecify.annotations.NullMarked;
