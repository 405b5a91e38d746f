/**
 * The Gaussian posterior: advancing it, projecting it onto a signal and carrying an update back.
 */
@Internal
@NullMarked
package io.driftline.filter;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
