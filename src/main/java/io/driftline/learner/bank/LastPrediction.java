package io.driftline.learner.bank;

import java.util.Arrays;

/** The arguments of the last prediction, so that the update after it need not repeat its work. */
public final class LastPrediction {
  private final double[] state;
  private double[] values;
  private boolean valid;

  public LastPrediction(int size, int fields) {
    state = new double[size];
    values = new double[fields];
  }

  public void remember(double[] newState, double[] newValues) {
    System.arraycopy(newState, 0, state, 0, state.length);
    if (values.length != newValues.length) {
      // A job's values end with time fields, and those given by hand need not.
      values = new double[newValues.length];
    }
    System.arraycopy(newValues, 0, values, 0, values.length);
    valid = true;
  }

  public boolean matches(double[] otherState, double[] otherValues) {
    return valid && Arrays.equals(values, otherValues) && Arrays.equals(state, otherState);
  }

  public void forget() {
    valid = false;
  }
}
