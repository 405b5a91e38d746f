package io.driftline.learner;

/**
 * What a record of the input turns out to be.
 *
 * @deprecated for Driftline's own readers; use {@link Event} or {@link Rejection}
 */
@Deprecated
public sealed interface Parsed permits Event, Rejection, Skipped {}
