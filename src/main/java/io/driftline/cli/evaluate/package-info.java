/** The {@code evaluate} command: what a policy would have earned on a log. */
@Internal
@NullMarked
package io.driftline.cli.evaluate;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
