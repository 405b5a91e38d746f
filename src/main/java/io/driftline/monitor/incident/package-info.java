/** Opens and resolves the incidents of each key. */
@Internal
@NullMarked
package io.driftline.monitor.incident;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
