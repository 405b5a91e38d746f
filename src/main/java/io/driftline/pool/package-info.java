/**
 * What related keys teach each other: a member's part in a step, and what its group makes of it.
 */
@Internal
@NullMarked
package io.driftline.pool;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
