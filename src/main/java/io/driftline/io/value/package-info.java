/** Numbers and times, in the forms that people write them. */
@Internal
@NullMarked
package io.driftline.io.value;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
