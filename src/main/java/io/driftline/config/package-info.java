/** The job file. */
@NullMarked
package io.driftline.config;

import org.jspecify.annotations.NullMarked;
