/** The text of a job file, as a tree of settings that know their lines. */
@Internal
@NullMarked
package io.driftline.config.yaml;

import io.driftline.Internal;
import org.jspecify.annotations.NullMarked;
