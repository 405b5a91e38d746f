/** Shared immutable models, and the learners that apply them to a key's numbers. */
@NullMarked
package io.driftline.learner;

import org.jspecify.annotations.NullMarked;
