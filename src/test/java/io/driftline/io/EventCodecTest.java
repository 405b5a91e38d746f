package io.driftline.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.learner.Action;
import io.driftline.learner.Event;
import io.driftline.learner.Parsed;
import io.driftline.learner.Rejection;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EventCodecTest {
  @Test
  void everyKindComesBackAsItWas() throws IOException {
    List<Action> actions =
        List.of(
            Action.MEASURE,
            new Action.Intervene(-1.5, 4),
            new Action.Reset(),
            new Action.Mute(true),
            new Action.Pause(false),
            new Action.Reward("é"),
            new Action.Observe("a"),
            new Action.Decide("1", List.of(new Action.Offer("a", new double[] {1, 2}))));
    assertThat(actions.stream().<Class<?>>map(Action::getClass))
        .containsExactlyInAnyOrder(Action.class.getPermittedSubclasses());
    Stream<Parsed> events =
        actions.stream()
            .map(a -> new Event("東京", -5, new double[] {0.1, 3}, a, "f", Long.MAX_VALUE));
    Parsed rejection = new Rejection(Rejection.Cause.LIMIT, "why", "f:1", "x".repeat(70_000));
    for (Parsed parsed : Stream.concat(events, Stream.of(rejection)).toList()) {
      assertThat(EventCodec.read(new DataInputStream(new ByteArrayInputStream(bytes(parsed)))))
          .usingRecursiveComparison()
          .isEqualTo(parsed);
    }
  }

  @Test
  void theStoredFormOfVersionOneStaysAsItIs() throws IOException {
    assertThat(
            HexFormat.of()
                .formatHex(bytes(new Event("a", 2, new double[] {1}, Action.MEASURE, "f", 300))))
        .isEqualTo("00" + "0161" + "0000000000000002" + "013ff0000000000000" + "0166" + "ac02");
  }

  private static byte[] bytes(Parsed parsed) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    EventCodec.write(parsed, new DataOutputStream(out));
    return out.toByteArray();
  }
}
