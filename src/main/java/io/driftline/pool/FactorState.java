package io.driftline.pool;

import io.driftline.learner.KeyState;

/** What a {@link FactorFilter} knows of one group's factor. */
final class FactorState implements StoredNumbers.State {
  /** The start of the last step that had a factor, and that factor. */
  long step = KeyState.NONE;

  double last = 1;

  /** The members that it was made of. */
  double members;

  final Smoothed smoothed = new Smoothed();
  final LastSeason lastSeason = new LastSeason();

  /** The auto model's state, and a hash of what its numbers mean. */
  double[] posterior = {};

  double layout;

  /** Its forecast for the open step, and the mean of its squared relative errors. */
  double expected = Double.NaN;

  double error;

  /** Its forecasts for some steps in a row, and the position of the first. */
  double[] path = {};

  double pathStart;

  @Override
  public void exchange(StoredNumbers stored) {
    step = stored.time("step", step);
    last = stored.number("last", last);
    members = stored.number("members", members);
    smoothed.exchange(stored.part("smoothed"));
    lastSeason.exchange(stored.part("last_season"));
    posterior = stored.numbers("posterior", posterior);
    layout = stored.number("layout", layout);
    expected = stored.number("expected", expected);
    error = stored.number("error", error);
    path = stored.numbers("path", path);
    pathStart = stored.number("path_start", pathStart);
  }
}
