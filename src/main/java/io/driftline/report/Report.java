package io.driftline.report;

import io.driftline.config.Stream;
import io.driftline.io.UnusableInputException;
import io.driftline.math.Normal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * A written report. Neither its size nor the memory needed to write it grows with the output.
 *
 * @param keys how many keys the output has
 * @param charted how many of them have charts
 * @param unreadable how many lines were skipped
 */
public record Report(Path page, long keys, int charted, long unreadable) {
  /** How many keys have charts unless more are asked for. */
  public static final int DEFAULT_KEYS = 250;

  /** The most keys that are listed. */
  public static final int MAX_KEYS = 5000;

  private static final int KEYS_PER_PASS = 250_000;
  private static final int POINTS = 75_000;
  private static final int COEFFICIENT_POINTS = 50_000;
  private static final double DEFAULT_LEVEL = 0.95;

  /**
   * Writes {@code report.html} from the streams in a folder.
   *
   * @param mostAnomalous how many keys get charts by their rank
   * @param wanted keys that get charts whatever their rank
   */
  public static Report write(Path directory, int mostAnomalous, Set<String> wanted)
      throws IOException {
    OutputFolder folder = open(directory);
    IncidentList incidents = IncidentList.of(folder);
    Set<String> chosen = new TreeSet<>(wanted);
    chosen.addAll(incidents.gravestKeys());
    Ranking ranking = Ranking.of(folder, Set.copyOf(chosen), MAX_KEYS, KEYS_PER_PASS);
    List<KeyTotals> listed = new ArrayList<>(ranking.sums);
    listed.addAll(ranking.kept());
    Set<String> missing = new TreeSet<>(wanted);
    listed.forEach(summary -> missing.remove(summary.key));
    if (!missing.isEmpty()) {
      throw new UnusableInputException(
          directory + " has no key " + missing + "; write a key as the report lists it");
    }
    chosen.retainAll(listed.stream().map(summary -> summary.key).collect(Collectors.toSet()));
    listed.stream()
        .limit((long) ranking.sums.size() + mostAnomalous)
        .forEach(summary -> chosen.add(summary.key));
    Map<String, KeyCharts> charts = chart(folder, chosen);

    Map<String, Object> data = totals(folder, ranking);
    Path name = directory.toAbsolutePath().normalize().getFileName();
    data.put("name", Objects.toString(name, ""));
    data.put("keys", listed.stream().map(summary -> row(summary, charts)).toList());
    data.put("sums", ranking.sums.size());
    data.put("incidents", incidents.data());
    data.put("incidentCount", incidents.count);
    Path page = directory.resolve("report.html");
    Path draft = directory.resolve(".report.html.tmp");
    Files.writeString(draft, Page.render(data));
    Files.move(draft, page, StandardCopyOption.REPLACE_EXISTING);
    return new Report(page, ranking.keys, charts.size(), folder.unreadable());
  }

  private static OutputFolder open(Path directory) throws IOException {
    if (!Files.isDirectory(directory)) {
      throw new UnusableInputException(
          directory + " is not a directory; name the one that 'driftline run' wrote to");
    }
    OutputFolder folder = new OutputFolder(directory);
    if (!folder.hasStreams()) {
      throw new UnusableInputException(
          directory
              + " holds no output such as intervals.jsonl;"
              + " name the directory that 'driftline run' wrote to");
    }
    return folder;
  }

  private static Map<String, KeyCharts> chart(OutputFolder folder, Set<String> keys)
      throws IOException {
    Map<String, KeyCharts> charts = new HashMap<>();
    for (String key : keys) {
      charts.put(
          key,
          new KeyCharts(
              Math.max(100, Math.min(20_000, POINTS / keys.size())),
              Math.max(24, Math.min(1000, COEFFICIENT_POINTS / keys.size()))));
    }
    folder.read(Stream.ALERTS, into(charts, KeyCharts::addAlert));
    folder.read(Stream.INTERVALS, into(charts, KeyCharts::addInterval));
    folder.read(Stream.FORECASTS, into(charts, KeyCharts::addForecast));
    folder.read(Stream.DECISIONS, into(charts, KeyCharts::addDecision));
    folder.read(Stream.ESTIMATES, into(charts, KeyCharts::addEstimate));
    return charts;
  }

  private static Consumer<OutputRecord> into(
      Map<String, KeyCharts> charts, BiConsumer<KeyCharts, OutputRecord> add) {
    return line -> {
      KeyCharts chart = charts.get(line.key());
      if (chart != null) {
        add.accept(chart, line);
      }
    };
  }

  private static Map<String, Object> totals(OutputFolder folder, Ranking ranking)
      throws IOException {
    double level = folder.level().orElse(DEFAULT_LEVEL);
    Map<String, Object> data = new HashMap<>();
    data.put("level", level);
    data.put("levelAssumed", folder.level().isEmpty());
    data.put("quantile", -Normal.quantile((1 - level) / 2));
    data.put("keyCount", ranking.keys);
    data.put("keysWithAlerts", ranking.keysWithAlerts);
    data.put("total", row(ranking.total, Map.of()));
    data.put("rejected", folder.read(Stream.REJECTED, line -> {}));
    data.put("unreadable", folder.unreadable());
    return data;
  }

  private static Object row(KeyTotals summary, Map<String, KeyCharts> charts) {
    KeyCharts chart = charts.get(summary.key);
    return Arrays.asList(
        summary.key,
        summary.events,
        summary.alerts,
        Digits.significant(summary.worstMiss, 4),
        summary.scored,
        summary.below,
        summary.above,
        chart == null ? null : chart.data());
  }
}
