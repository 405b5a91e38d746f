/** Output records as JSON or CSV. */
@Internal
@NullMarked
package io.driftline.io.write;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
