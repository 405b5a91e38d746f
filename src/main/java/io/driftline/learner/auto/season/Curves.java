package io.driftline.learner.auto.season;

/** The seasons as another model drew them, on the tables' scale. */
public interface Curves {
  /** A season's effect this many steps after the present. */
  double effect(int season, double steps);
}
