/** Judges each response against its prediction. */
@Internal
@NullMarked
package io.driftline.monitor.alert;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
