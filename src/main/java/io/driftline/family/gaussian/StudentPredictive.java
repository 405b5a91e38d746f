package io.driftline.family.gaussian;

import io.driftline.family.Prediction;
import io.driftline.math.SpecialFunctions;
import io.driftline.math.StudentT;

/** Fills predictions from Student's t distribution, for one thread. */
public final class StudentPredictive {
  private final StudentT student = new StudentT();

  /**
   * Fills the mean, interval and score of one entry. The location stands for the mean even where
   * there is none.
   *
   * @return the log density at y; NaN if y is
   */
  public double fill(
      Prediction out, int entry, double y, double location, double scale, double dof) {
    out.centre(entry, location, student.criticalValue(out.level, dof) * scale);
    if (Double.isNaN(y)) {
      out.score[entry] = Double.NaN;
      return Double.NaN;
    }
    double t = SpecialFunctions.bounded((y - location) / scale);
    double kernel = StudentT.logKernel(t, dof);
    out.score[entry] = StudentT.score(t, dof, kernel);
    return SpecialFunctions.bounded(StudentT.logDensityOfKernel(kernel, dof) - Math.log(scale));
  }
}
