/** Decisions drawn from a key's posterior. */
@NullMarked
package io.driftline.bandit;

import org.jspecify.annotations.NullMarked;
