package io.driftline.flink.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.driftline.bandit.JoinStore.Slot;
import io.driftline.bandit.Ticket;
import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** The bytes here are format 1, which every later release must read. */
class BanditCodecTest {
  private static final String FIVE = "0000000000000005";
  private static final String HALF = "3fe0000000000000";
  private static final String TEXT_A = "0261";
  private static final String VALUES = "00000007" + "00000001" + HALF;

  private final BanditCodec codec = new BanditCodec();

  @Test
  void ticketsKeepTheirForm() throws IOException {
    double[] values = {0.5};
    assertStored(new Ticket.Open(5, "a", 0.5, 7, values), "0100" + FIVE + TEXT_A + HALF + VALUES);
    assertStored(new Ticket.Early(5, "a", 5, 7, values), "0101" + FIVE + TEXT_A + FIVE + VALUES);
    assertStored(
        new Ticket.Closed("a", 0.5, Ticket.Ending.CROWDED_OUT), "0102" + TEXT_A + HALF + "02");
  }

  @Test
  void slotsAndKeysKeepTheirForm() throws IOException {
    assertThat(codec.readSlot(bytes("01" + TEXT_A + FIVE))).isEqualTo(new Slot("a", 5));
    assertThat(codec.readSlot(codec.write(new Slot(null, 5)))).isEqualTo(new Slot(null, 5));
    byte[] stored = bytes("01" + "%016x".repeat(8).formatted(1, 2, 3, 4, 5, 6, 7, 8) + "0100");
    BanditKey key = codec.readKey(stored);
    assertThat(
            new long[] {
              key.cursor.oldest,
              key.cursor.waiting,
              key.cursor.next,
              key.cursor.oldestSince,
              key.cursor.waitingSince,
              key.cursor.clock,
              key.timer,
              key.published
            })
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    assertThat(key.unpublished).isTrue();
    assertThat(codec.write(key)).isEqualTo(stored);
  }

  @Test
  void aLaterFormatIsRefused() {
    assertThatThrownBy(() -> codec.readTicket(bytes("0200"))).hasMessageContaining("later release");
  }

  private void assertStored(Ticket ticket, String hex) throws IOException {
    assertThat(codec.write(ticket)).isEqualTo(bytes(hex));
    assertThat(codec.readTicket(bytes(hex))).usingRecursiveComparison().isEqualTo(ticket);
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex);
  }
}
