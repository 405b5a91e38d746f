/** Online Bayesian regression with drifting coefficients, for every key of a stream. */
@NullMarked
package io.driftline;

import org.jspecify.annotations.NullMarked;
