package io.driftline.learner.auto;

import static io.driftline.math.SpecialFunctions.clamp;

import io.driftline.filter.SharedCovariance;
import io.driftline.learner.SlotAllocator;
import io.driftline.learner.auto.predictive.KeyHistory;
import io.driftline.learner.auto.predictive.Scale;
import io.driftline.learner.auto.predictive.ScaledErrors;
import io.driftline.learner.auto.tuning.Dynamics;
import io.driftline.learner.auto.tuning.Tuning;
import java.util.ArrayList;
import java.util.List;

/** All of a key's Kalman filters: the candidates, and their members on each scale. */
final class Committee {
  // A regressor is followed this many widths of its range beyond that range.
  private static final double MARGIN = 0.5;
  // Further, if its coefficient is more than this many standard deviations from zero.
  private static final double SIGNIFICANT = 4;
  private static final double WIDEST_MARGIN = 100;
  // After a value beyond that margin, the range grows by this many widths.
  private static final double GROWTH = 7;
  private static final int MOST_PHASES = 24;
  // With many harmonics the last candidates are left out, to keep within this many covariances.
  private static final int MOST_COVARIANCES = 650;
  private static final int FEWEST_CANDIDATES = 6;

  final Design design;
  final RegressorRanges ranges;
  final Candidate[] candidates;

  /** The first is on the raw scale. */
  final Ensemble[] ensembles;

  private final Member[] members;

  Committee(AutoModel model, int tables, KeyHistory history, Tuning tuning, SlotAllocator slots) {
    design = new Design(model.seasons(), model.regressors().size());
    ranges = new RegressorRanges(model.regressors().size(), slots);

    List<Candidate> all = new ArrayList<>();
    int numbers = 0;
    for (Dynamics dynamics : tuning.candidates()) {
      numbers +=
          SharedCovariance.length(Candidate.firstTable(dynamics, design) - ranges.count + tables);
      if (numbers <= MOST_COVARIANCES || all.size() < FEWEST_CANDIDATES) {
        all.add(new Candidate("candidate " + (all.size() + 1), dynamics, design, tables, slots));
      }
    }
    candidates = all.toArray(Candidate[]::new);
    int phases =
        model.seasons().isEmpty() ? 0 : (int) Math.min(MOST_PHASES, model.seasons().get(0));
    List<Ensemble> found = new ArrayList<>();
    for (Scale scale : Scale.values()) {
      List<Candidate> own =
          all.stream().filter(one -> one.dynamics.scales().contains(scale.name())).toList();
      if (!own.isEmpty()) {
        ScaledErrors errors = new ScaledErrors(scale, phases, history, tuning, slots);
        found.add(new Ensemble(errors, own, history, tuning, slots));
      }
    }
    ensembles = found.toArray(Ensemble[]::new);
    members = found.stream().flatMap(one -> List.of(one.members).stream()).toArray(Member[]::new);
  }

  void begin(double[] state) {
    for (Candidate candidate : candidates) {
      candidate.begin(state);
    }
  }

  void advance(double[] state, double steps) {
    for (Candidate candidate : candidates) {
      candidate.advance(state, steps);
    }
    for (Member member : members) {
      member.candidate.carry(state, member.means);
    }
  }

  /** The measurement update, after the ensembles are projected. */
  void learn(double[] state, double y, double trust) {
    for (Ensemble ensemble : ensembles) {
      ensemble.learn(state, y, trust);
    }
    for (Candidate candidate : candidates) {
      candidate.absorb(state, trust);
    }
    for (Member member : members) {
      member.followNoise(state);
    }
  }

  /** Forgets the levels, and starts them again from this response. */
  void reopen(double[] state, double y) {
    for (Ensemble ensemble : ensembles) {
      ensemble.meet(state, y);
    }
    for (Candidate candidate : candidates) {
      candidate.loosenLevel(state, Double.POSITIVE_INFINITY);
    }
  }

  /** Lets the first season take up an error of this many standard deviations. */
  void loosenPhase(double[] state, double error) {
    for (Candidate candidate : candidates) {
      candidate.loosenPhase(state, error * error * candidate.variance);
    }
  }

  void widen(double[] state, double factor) {
    for (Candidate candidate : candidates) {
      candidate.widen(state, factor);
    }
  }

  /**
   * Keeps each regressor measured from its usual value, and the levels at that value. From far
   * away, a coefficient's drift would shake the level, and its errors would pass into the tables.
   */
  void recentre(double[] state) {
    for (int i = 0; i < ranges.count; i++) {
      int coefficient = Design.MOVING + i;
      double move = ranges.follow(state, i, design.row[coefficient]);
      for (int j = 0; move != 0 && j < members.length; j++) {
        state[members[j].means + Design.LEVEL] += move * state[members[j].means + coefficient];
      }
      for (int j = 0; move != 0 && j < candidates.length; j++) {
        candidates[j].covariance.shear(state, Design.LEVEL, coefficient, move);
        candidates[j].covariance.round(state);
      }
    }
  }

  /** Whether each regressor lies in its range. */
  boolean covers(double[] state, double[] values) {
    for (int i = 0; i < ranges.count; i++) {
      if (!ranges.holds(state, i, values[1 + i])) {
        return false;
      }
    }
    return true;
  }

  /** Extends the ranges as far towards these values as the coefficients can be believed. */
  void reach(double[] state, double[] values) {
    for (int i = 0; i < ranges.count; i++) {
      if (!ranges.holds(state, i, values[1 + i])) {
        double margin =
            clamp(significance(state, Design.MOVING + i) - SIGNIFICANT, MARGIN, WIDEST_MARGIN);
        stretch(
            state,
            Design.MOVING + i,
            ranges.extend(state, i, values[1 + i], margin),
            margin == MARGIN);
      }
    }
  }

  /** Extends the ranges towards values that they could not reach, in case those come again. */
  void grow(double[] state, double[] values) {
    for (int i = 0; i < ranges.count; i++) {
      boolean doubtful = significance(state, Design.MOVING + i) < SIGNIFICANT;
      stretch(state, Design.MOVING + i, ranges.extend(state, i, values[1 + i], GROWTH), doubtful);
    }
  }

  /** A coefficient's distance from zero on the raw scale, in standard deviations. */
  private double significance(double[] state, int coefficient) {
    Ensemble raw = ensembles[0];
    raw.weigh(state);
    double sum = 0;
    for (int i = 0; i < raw.members.length; i++) {
      Member member = raw.members[i];
      double variance = member.noise * member.candidate.variance(state, coefficient);
      sum +=
          variance > 0
              ? raw.shares[i] * state[member.means + coefficient] / Math.sqrt(variance)
              : 0;
    }
    return Math.abs(sum);
  }

  /**
   * Restates a coefficient for a range that has grown, within its prior if it is {@code doubtful}.
   */
  private void stretch(double[] state, int coefficient, double factor, boolean doubtful) {
    for (Member member : members) {
      state[member.means + coefficient] *= factor;
    }
    for (Candidate candidate : candidates) {
      SharedCovariance covariance = candidate.covariance;
      covariance.stretch(state, coefficient, factor);
      double precision = doubtful ? candidate.restrain(state, coefficient) : 0;
      for (Member member : members) {
        if (precision > 0 && member.candidate == candidate) {
          covariance.move(
              state,
              member.means,
              candidate.firstTable,
              -precision * state[member.means + coefficient]);
        }
      }
      covariance.round(state);
    }
  }
}
