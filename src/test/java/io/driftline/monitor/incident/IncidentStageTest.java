package io.driftline.monitor.incident;

import static io.driftline.monitor.incident.Fleet.MINUTE;
import static io.driftline.monitor.incident.Fleet.host;
import static io.driftline.monitor.incident.Fleet.hosts;
import static io.driftline.monitor.incident.Fleet.told;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.monitor.Incident;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** What holds however reports arrive, and however many they are. */
class IncidentStageTest {
  private static final List<String> REGIONS = List.of("eu", "us", "ap");

  @Property(seed = "1", tries = 30, shrinking = ShrinkingMode.OFF)
  void arrivalWatermarksAndRestoresChangeNoRecord(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Fleet fleet = troubled(random);
    assertThat(whole(fleet.runDisturbed(random, 10))).isEqualTo(whole(fleet.run()));
  }

  @Property(seed = "2", tries = 100, shrinking = ShrinkingMode.OFF)
  void everyIncidentOpensOnceAndResolvesOnceUnderTheKeyLastTold(@ForAll long seed) {
    Map<String, Incident> last = new HashMap<>();
    for (Incident record : troubled(new Random(seed)).run()) {
      Incident before = last.put(record.id(), record);
      assertThat(record.status() == Incident.Status.OPEN).isEqualTo(before == null);
      if (before != null) {
        assertThat(before.status()).isNotEqualTo(Incident.Status.RESOLVED);
        assertThat(record.start()).isEqualTo(before.start());
        assertThat(record.time()).isGreaterThanOrEqualTo(before.time());
        if (record.status() == Incident.Status.RESOLVED) {
          assertThat(record.key()).isEqualTo(before.key());
        }
      }
    }
    assertThat(last.values()).extracting(Incident::status).containsOnly(Incident.Status.RESOLVED);
  }

  @Test
  void aFloodIsCountedExactlyInBoundedStateAndHidesNoOtherRegion() throws IOException {
    Fleet fleet = new Fleet();
    for (String region : REGIONS) {
      fleet.has(hosts(region, 40_000));
    }
    fleet.fail(hosts("eu", 40_000), 10, 30).fail(hosts("us", 40_000), 10, 40);
    fleet.fail(host("ap", "ap7"), 10, 20, 1).fail(host("eu", "*"), 10, 31, 1e6);

    List<Incident> records = fleet.runDisturbed(new Random(1), 12);

    assertThat(told(records))
        .containsExactly(
            "10 open ap/ap7 1",
            "10 open eu/* 40000",
            "10 open us/* 40000",
            "20 resolved ap/ap7 1",
            "31 resolved eu/* 40000",
            "40 resolved us/* 40000");
    assertThat(whole(records)).isEqualTo(whole(fleet.run()));
    // Unfolded, the alerts alone would take over 150 bytes each.
    assertThat(fleet.largestState).isLessThan(150 * 40_000);
  }

  @Test
  void anOutageThatSpreadsSlowlyIsCountedExactlyToo() {
    List<String> hosts = hosts("eu", 72_000);
    Fleet fleet = new Fleet().has(hosts).has(hosts("us", 9000));
    for (int minute = 0; minute < 4; minute++) {
      fleet.fail(hosts.subList(18_000 * minute, 18_000 * (minute + 1)), 10 + minute, 30);
    }
    assertThat(told(fleet.run()))
        .containsExactly(
            "10 open eu/* 18000",
            "11 update eu/* 36000",
            "13 update eu/* 72000",
            "30 resolved eu/* 72000");
  }

  @Test
  void aRegionOfNearlyAllKeysIsStillNamed() {
    for (String region : List.of("a", "b", "c")) {
      List<String> hosts = hosts(region, 25_000);
      Fleet fleet = new Fleet().has(hosts).has(hosts("us", 200));
      assertThat(told(fleet.fail(hosts, 10, 0).fail(hosts("us", 1), 10, 0).run()))
          .containsExactly("10 open " + region + "/* 25000", "10 open us/us0 1");
    }
  }

  @Test
  void whatWasOpenBeforeTheStageIsStillResolved() {
    Fleet fleet = Fleet.ofRegions("eu", "us").fail(hosts("eu", 60), 100, 160);
    String earlier = host("eu", "eu7");
    fleet.reports.removeIf(report -> report.key().equals(earlier) && report.time() == 100 * MINUTE);
    assertThat(told(fleet.run()))
        .containsExactlyInAnyOrder(
            "100 open eu/* 59", "160 resolved eu/eu7 1", "160 resolved eu/* 59");
  }

  @Test
  void aKeyReportsAfterAStartAndThenOnceInEachPeriod() {
    RollCall roll = new RollCall(Fleet.CLOCK, GroupingSettings.DEFAULT);
    List<Integer> minutes = new ArrayList<>();
    for (int minute = 10; minute < 200; minute++) {
      if (roll.isDue((minute - 1) * MINUTE, minute * MINUTE)) {
        minutes.add(minute);
      }
    }
    assertThat(minutes).containsExactly(10, 11, 64, 128, 192);
  }

  /** Outages of any size and spread, with totals, stragglers and chance alerts. */
  private static Fleet troubled(Random random) {
    Fleet fleet = Fleet.ofRegions(REGIONS.toArray(String[]::new));
    Map<String, Integer> busyUntil = new HashMap<>();
    for (int minute = 5; minute < 150; minute += 1 + random.nextInt(8)) {
      String region = REGIONS.get(random.nextInt(3));
      List<String> keys = new ArrayList<>(hosts(region, 60));
      keys.addAll(List.of(host(region, "*"), host("*", "*")));
      double share = random.nextBoolean() ? 0.03 : random.nextDouble();
      int spread = 1 + random.nextInt(8);
      for (String key : keys) {
        int from = minute + random.nextInt(spread);
        int until = from + 1 + random.nextInt(random.nextInt(15) == 0 ? 80 : 10);
        if (random.nextDouble() < share && from > busyUntil.getOrDefault(key, 0)) {
          fleet.fail(key, from, until, 1 + random.nextInt(100));
          busyUntil.put(key, from);
        }
      }
    }
    return fleet;
  }

  private static List<String> whole(List<Incident> records) {
    return records.stream()
        .map(r -> r.toString().replaceFirst("examples=[^,]*", "") + List.of(r.examples()))
        .toList();
  }
}
