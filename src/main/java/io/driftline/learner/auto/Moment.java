package io.driftline.learner.auto;

/** What all parts of the model need to know of the event at hand. A reusable buffer. */
final class Moment {

  /** The events learnt so far. */
  double events;

  /** The steps since the last of them. */
  double elapsed;

  /** The data's units in one modelled unit. */
  double unit;

  /** Whether the series has been whole numbers from zero up. */
  boolean counts;

  /** Whether no forecast should go below zero. */
  boolean nonNegative;

  /** Whether values other than zero tend to stand alone among zeros. */
  boolean sparse;

  /** The size of the lumps in which values come: 1 for counts, a usual value if sparse, else 0. */
  double grain;

  /** The usual distance between one response and the next. */
  double change;

  /** Whether the level has just been forgotten, so that this event judges no candidate. */
  boolean reopened;

  /** The response in the data's units; NaN for a question. */
  double y;

  /** The response before it. */
  double last;

  /** The largest size of any response so far. */
  double largest;

  /** Whether it is an outlier that also came a season ago. */
  boolean recurs;

  double trust;

  /** The most that a squared standardised error counts when a variance is learnt. */
  double clip;
}
