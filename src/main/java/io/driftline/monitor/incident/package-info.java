/** Opens and resolves the incidents of each key, and groups those that start together. */
@Internal
@NullMarked
package io.driftline.monitor.incident;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
