/** Finding, decoding, framing and sorting input files. */
@Internal
@NullMarked
package io.driftline.io.file;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
