/** The parts of a model; each gives its transition, its noise and its regressors. */
@NullMarked
package io.driftline.component;

import org.jspecify.annotations.NullMarked;
