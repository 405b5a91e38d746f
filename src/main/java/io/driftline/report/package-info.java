/** The HTML report. */
@Internal
@NullMarked
package io.driftline.report;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
