/** Reading events and writing records. */
@Internal
@NullMarked
package io.driftline.io;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
