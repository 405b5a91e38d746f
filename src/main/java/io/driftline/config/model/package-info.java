/** Readers of the {@code model} and {@code bandit} sections. */
@Internal
@NullMarked
package io.driftline.config.model;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
