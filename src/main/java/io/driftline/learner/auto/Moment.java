package io.driftline.learner.auto;

/** What all parts of the model need to know of the event at hand. A reusable buffer. */
final class Moment {
  static final double CLIP = 12;

  /** The events learnt so far. */
  double events;

  /** The steps since the last of them. */
  double elapsed;

  /** The data's units in one modelled unit. */
  double unit;

  /** Whether the series has been whole numbers from zero up. */
  boolean counts;

  /** Whether the level has just been forgotten, so that this event judges no candidate. */
  boolean reopened;

  /** The response in the data's units; NaN for a question. */
  double y;

  /** The response before it. */
  double last;

  double trust;

  /** The most that a squared standardised error counts when a variance is learnt. */
  double clip;
}
