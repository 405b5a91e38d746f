/** Likelihoods, links, the update of the signal and predictive distributions. */
@NullMarked
package io.driftline.family;

import org.jspecify.annotations.NullMarked;
