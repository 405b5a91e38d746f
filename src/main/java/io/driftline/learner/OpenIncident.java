package io.driftline.learner;

import io.driftline.Internal;

/**
 * What a key keeps of an incident until it is resolved.
 *
 * @param start the time of its alert
 * @param shift with {@code up}, what that alert said
 */
@Internal
public record OpenIncident(long id, long start, boolean shift, boolean up) {}
