package io.driftline.learner.auto;

import static io.driftline.learner.auto.Design.AR;
import static io.driftline.learner.auto.Design.LEVEL;
import static io.driftline.learner.auto.Design.MOVING;
import static io.driftline.learner.auto.Design.SLOPE;

import io.driftline.learner.auto.season.Profile;
import io.driftline.learner.bank.MixtureMoments;
import java.util.Arrays;

/**
 * The coefficients that an estimate lists: level, slope, each season's present effect, the
 * regressors and the holidays. Each member's are put in the data's units at its present level, and
 * then averaged by the weights that the forecast gives them.
 */
final class Summary {
  // A member with less weight changes no digit that matters.
  private static final double NEGLIGIBLE = 0.02;
  private static final int FIRST_SEASON = 2;

  private final AutoLearner learner;
  private final Design design;
  private final RegressorRanges ranges;
  private final Profile profile;
  private final int firstRegressor;
  private final int firstHoliday;
  private final double[] mean;
  private final double[] variance;
  private final double[] weights;

  Summary(AutoLearner learner, AutoModel model) {
    this.learner = learner;
    design = learner.committee.design;
    ranges = learner.committee.ranges;
    profile = learner.tables.profile;
    firstRegressor = FIRST_SEASON + model.seasons().size();
    firstHoliday = firstRegressor + ranges.count;
    mean = new double[firstHoliday + learner.holidays.count()];
    variance = new double[mean.length];
    weights = new double[design.firstHarmonic];
  }

  void write(double[] state, double[] meanOut, double[] varianceOut) {
    design.load(state[learner.position]);
    learner.tables.project(state, state[learner.position]);
    learner.forecaster.weigh(state);
    MixtureMoments average = new MixtureMoments(meanOut, varianceOut);
    Ensemble[] ensembles = learner.committee.ensembles;
    for (int scale = 0; scale < ensembles.length; scale++) {
      Ensemble ensemble = ensembles[scale];
      double share = learner.forecaster.share(scale);
      if (share > 0) {
        ensemble.weigh(state);
        for (int i = 0; i < ensemble.members.length; i++) {
          if (share * ensemble.shares[i] > NEGLIGIBLE) {
            read(state, scale, ensemble.members[i]);
            average.add(share * ensemble.shares[i], mean, variance);
          }
        }
      }
    }
  }

  private void read(double[] state, int scale, Member member) {
    Ensemble ensemble = learner.committee.ensembles[scale];
    Candidate candidate = member.candidate;
    double level = ensemble.axis.value(member.level(state));
    double stride = 1 / ensemble.axis.slope(level);
    double noise = member.noise * stride * stride;
    mean[0] = level;
    mean[1] = stride * state[member.means + SLOPE];
    variance[1] = noise * candidate.variance(state, SLOPE);
    weights[LEVEL] = 1;
    weights[AR] = 1;
    for (int i = 0; i < ranges.count; i++) {
      double width = ranges.width(state, i) > 0 ? ranges.width(state, i) : 1;
      mean[firstRegressor + i] = stride * state[member.means + MOVING + i] / width;
      variance[firstRegressor + i] =
          noise * candidate.variance(state, MOVING + i) / (width * width);
      // The filters measure a regressor from its usual value; the level is stated at zero.
      mean[0] -= mean[firstRegressor + i] * ranges.origin(state, i);
      weights[MOVING + i] = ranges.width(state, i) > 0 ? -ranges.origin(state, i) / width : 0;
    }
    variance[0] = noise * candidate.covariance.variance(state, weights, 0, weights.length);
    readSeasons(state, scale, member, level);
    for (int i = firstHoliday; i < mean.length; i++) {
      double effect = learner.holidays.effect(state, i - firstHoliday, scale);
      mean[i] = effect == 0 ? 0 : ensemble.axis.value(member.level(state) + effect) - level;
      variance[i] =
          noise
              * candidate.innovation
              * learner.holidays.variance(state, i - firstHoliday, learner.history.sparse);
    }
  }

  private void readSeasons(double[] state, int scale, Member member, double level) {
    Ensemble ensemble = learner.committee.ensembles[scale];
    Candidate candidate = member.candidate;
    Arrays.fill(mean, FIRST_SEASON, firstRegressor, 0);
    Arrays.fill(variance, FIRST_SEASON, firstRegressor, 0);
    double total = 0;
    for (int from = design.firstHarmonic, to = from; from < candidate.firstTable; from = to) {
      int season = design.harmonics[from - design.firstHarmonic].season();
      while (to < candidate.firstTable
          && design.harmonics[to - design.firstHarmonic].season() == season) {
        to++;
      }
      mean[FIRST_SEASON + season] = member.sum(state, design.row, from, to);
      variance[FIRST_SEASON + season] =
          member.noise * candidate.covariance.variance(state, design.row, from, to);
      total += mean[FIRST_SEASON + season];
    }
    for (int table = 0; table < ensemble.effects.length; table++) {
      double effect = member.believed(state, table, ensemble.effects, ensemble.faint);
      double faint = ensemble.faint[table];
      double stride = effect == 0 ? 0 : effect / profile.effects[table];
      mean[FIRST_SEASON + profile.season(table)] += effect;
      variance[FIRST_SEASON + profile.season(table)] +=
          faint * faint * candidate.variance(state, candidate.firstTable + table)
              + stride * stride * profile.variance(state, table);
      total += effect;
    }
    // The secant, so that level and seasons add up to the member's forecast.
    double stride =
        Math.abs(total) > 1e-6 * Math.abs(member.level(state))
            ? (ensemble.axis.value(member.level(state) + total) - level) / total
            : 1 / ensemble.axis.slope(level);
    for (int i = FIRST_SEASON; i < firstRegressor; i++) {
      mean[i] *= stride;
      variance[i] *= stride * stride;
    }
  }
}
