/** The commands. */
@Internal
@NullMarked
package io.driftline.cli;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
