package io.driftline.shape;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExactSumTest {
  @Test
  void anyOrderAndAnySplitGiveTheCorrectlyRoundedSum() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      int orders = 1 + random.nextInt(40);
      List<Double> values = new ArrayList<>();
      for (int i = random.nextInt(60); i >= 0; i--) {
        double value = random.nextGaussian() * Math.pow(10, random.nextInt(orders) - orders / 2);
        values.addAll(random.nextInt(4) == 0 ? List.of(value, -value) : List.of(value));
      }
      double exact =
          values.stream()
              .map(BigDecimal::new)
              .reduce(BigDecimal.ZERO, BigDecimal::add)
              .doubleValue();

      Collections.shuffle(values, random);
      ExactSum one = new ExactSum();
      ExactSum other = new ExactSum();
      values.forEach(value -> (random.nextBoolean() ? one : other).add(value));
      Arrays.stream(other.parts()).forEach(one::add);

      assertThat(one.value()).isEqualTo(exact);
    }
  }

  @Test
  void aMillionPricesNeedOnlyAFewNumbers() {
    ExactSum sum = new ExactSum();
    new Random(1).ints(1_000_000, 1, 100_000).forEach(cents -> sum.add(cents / 100.0));

    assertThat(sum.parts().length).isLessThan(10);
  }
}
