package io.driftline.learner;

/** What a record of the input turns out to be. */
public sealed interface Parsed permits Event, Rejection {}
