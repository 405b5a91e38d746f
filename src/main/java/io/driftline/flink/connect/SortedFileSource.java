package io.driftline.flink.connect;

import io.driftline.config.Job;
import io.driftline.learner.Parsed;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/**
 * The job's files as one stream in time order. The order is the same on every reading, so the state
 * is just the number of records already emitted.
 */
public final class SortedFileSource
    implements Source<Parsed, SortedFileSource.Position, List<SortedFileSource.Position>> {
  private static final long serialVersionUID = 1;
  private static final int VERSION = 2;

  private final Job job;

  /**
   * The one split: so many records into the input that has this {@link InputIdentity}.
   *
   * @param flat whether release 0.1.0 began the count. JSON then gave other records, so the rest of
   *     the input must be read as it did
   */
  record Position(long emitted, long input, boolean flat) implements SourceSplit {
    @Override
    public String splitId() {
      return "files";
    }
  }

  public SortedFileSource(Job job) {
    this.job = job;
  }

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.BOUNDED;
  }

  @Override
  public SourceReader<Parsed, Position> createReader(SourceReaderContext context) {
    return new SortedFileReader(job, context);
  }

  @Override
  public SplitEnumerator<Position, List<Position>> createEnumerator(
      SplitEnumeratorContext<Position> context) {
    return new Enumerator(context, List.of(new Position(0, 0, false)));
  }

  @Override
  public SplitEnumerator<Position, List<Position>> restoreEnumerator(
      SplitEnumeratorContext<Position> context, List<Position> unassigned) {
    return new Enumerator(context, unassigned);
  }

  @Override
  public SimpleVersionedSerializer<Position> getSplitSerializer() {
    return new LongsSerializer<>(
        VERSION, position -> numbers(List.of(position)), longs -> positions(longs).get(0));
  }

  @Override
  public SimpleVersionedSerializer<List<Position>> getEnumeratorCheckpointSerializer() {
    return new LongsSerializer<>(VERSION, SortedFileSource::numbers, SortedFileSource::positions);
  }

  private static List<Long> numbers(List<Position> positions) {
    if (positions.isEmpty()) {
      return List.of();
    }
    Position position = positions.get(0);
    return List.of(position.emitted(), position.input(), position.flat() ? 1L : 0L);
  }

  private static List<Position> positions(List<Long> numbers) {
    if (numbers.isEmpty()) {
      return List.of();
    }
    long emitted = numbers.get(0);
    // Version 1 has only two numbers.
    boolean flat = numbers.size() == 2 ? emitted > 0 : numbers.get(2) != 0;
    return List.of(new Position(emitted, numbers.get(1), flat));
  }

  private static final class Enumerator implements SplitEnumerator<Position, List<Position>> {
    private final SplitEnumeratorContext<Position> context;
    private final List<Position> unassigned;

    Enumerator(SplitEnumeratorContext<Position> context, List<Position> unassigned) {
      this.context = context;
      this.unassigned = new ArrayList<>(unassigned);
    }

    @Override
    public void handleSplitRequest(int subtask, @Nullable String host) {
      if (unassigned.isEmpty()) {
        context.signalNoMoreSplits(subtask);
      } else {
        context.assignSplit(unassigned.remove(0), subtask);
      }
    }

    @Override
    public void addSplitsBack(List<Position> splits, int subtask) {
      unassigned.addAll(splits);
    }

    @Override
    public List<Position> snapshotState(long checkpoint) {
      return List.copyOf(unassigned);
    }

    @Override
    public void start() {}

    @Override
    public void addReader(int subtask) {}

    @Override
    public void close() {}
  }
}
