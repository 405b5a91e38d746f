package io.driftline.family;

import io.driftline.family.dispersion.DynamicGamma;
import io.driftline.family.dispersion.DynamicGaussian;
import io.driftline.family.gaussian.Gaussian;
import io.driftline.family.gaussian.LearntGaussian;
import io.driftline.family.gaussian.MultivariateGaussian;
import io.driftline.family.multinomial.Multinomial;
import io.driftline.family.scalar.Binomial;
import io.driftline.family.scalar.CustomFamily;
import io.driftline.family.scalar.Exponential;
import io.driftline.family.scalar.Gamma;
import io.driftline.family.scalar.NegativeBinomial;
import io.driftline.family.scalar.Poisson;
import io.driftline.math.SpecialFunctions;
import java.util.List;

/** The distributions that a response can have. See docs/families.md. */
public final class Families {
  /** The degrees of freedom of a learnt variance before any data. */
  public static final double VARIANCE_DOF = 1;

  /** Lets a learnt variance remember about the last hundred observations. */
  public static final double VARIANCE_DISCOUNT = 0.99;

  private Families() {}

  /** y ~ N(λ, variance). */
  public static Family gaussian(double variance) {
    return new Gaussian(variance);
  }

  /** A Gaussian whose variance each key learns, on whatever scale its data have. */
  public static Family gaussianLearnt() {
    return gaussianLearnt(VARIANCE_DOF, VARIANCE_DISCOUNT);
  }

  /**
   * A Gaussian whose variance each key learns, starting from its first observation.
   *
   * @param dof the prior degrees of freedom
   * @param discount multiplies the degrees of freedom after each observation; in (0, 1]
   */
  public static Family gaussianLearnt(double dof, double discount) {
    return new LearntGaussian(dof, 0, discount);
  }

  /** A Gaussian whose variance each key learns, starting from a prior estimate. */
  public static Family gaussianLearnt(double dof, double estimate, double discount) {
    return new LearntGaussian(
        dof, SpecialFunctions.positive("the variance's estimate", estimate), discount);
  }

  /** y ~ Poisson(exp λ). */
  public static Family poisson() {
    return new Poisson();
  }

  /** y is 1 or 0, with the logit link. */
  public static Family bernoulli() {
    return bernoulli(Link.LOGIT);
  }

  /** y is 1 or 0. */
  public static Family bernoulli(Link link) {
    return new Binomial(link, true);
  }

  /** y counts the successes in an event's trials, with the logit link. */
  public static Family binomial() {
    return binomial(Link.LOGIT);
  }

  /** y counts the successes in an event's trials. */
  public static Family binomial(Link link) {
    return new Binomial(link, false);
  }

  /** A Gaussian whose second signal is the log of its variance. */
  public static Family gaussianDynamicVariance() {
    return new DynamicGaussian(-1);
  }

  /** A Gaussian whose second signal is the log of its precision. */
  public static Family gaussianDynamicPrecision() {
    return new DynamicGaussian(1);
  }

  /** y ~ N(λ, covariance), with one signal for each named entry. Entries may be missing. */
  public static Family multivariateGaussian(List<String> names, double[][] covariance) {
    return MultivariateGaussian.of(names, covariance);
  }

  /** Counts with mean μ = exp λ and variance μ + μ² / size. */
  public static Family negativeBinomial(double size) {
    return new NegativeBinomial(size);
  }

  /** y is exponential with mean exp λ. */
  public static Family exponential() {
    return new Gamma(1, true);
  }

  /** y is exponential with rate λ, the canonical link. */
  public static Family exponentialRate() {
    return new Exponential();
  }

  /** y is gamma with mean exp λ and that shape. */
  public static Family gamma(double shape) {
    return new Gamma(shape, false);
  }

  /** A gamma whose second signal is the log of its shape. */
  public static Family gammaDynamicShape() {
    return new DynamicGamma();
  }

  /** y names one of the levels. Each but the last has a signal: its log odds against the last. */
  public static Family categorical(List<String> levels) {
    return new Multinomial(levels, true);
  }

  /** y counts each category. Each but the last has a signal: its log odds against the last. */
  public static Family multinomial(List<String> categories) {
    return new Multinomial(categories, false);
  }

  /** A distribution of your own. */
  public static Family custom(Likelihood likelihood) {
    return new CustomFamily(likelihood);
  }
}
