package io.driftline.config;

import io.driftline.Internal;
import io.driftline.learner.Span;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How the keys' state is kept.
 *
 * @param expireAfter the silence after which a key is forgotten; null for never
 * @param migrate whether state stored under another layout is carried over instead of refused
 * @param cacheKeys the most keys cached by each subtask; 0 for no cache, null to fit the heap
 */
@Internal
public record StateSettings(
    @Nullable Span expireAfter, boolean migrate, @Nullable Integer cacheKeys)
    implements Serializable {}
