package io.driftline.flink.savepoint;

import io.driftline.flink.Driftline;
import io.driftline.flink.state.HeldEvents;
import io.driftline.io.UnusableInputException;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.enumerate.NonSplittingRecursiveEnumerator;
import org.apache.flink.connector.file.src.reader.TextLineInputFormat;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Builds a savepoint from an export, under the export's own layout. Whether that fits a job is for
 * the job to say when it restores it, as with any savepoint.
 */
public final class StateImport {
  private final String place;
  private final ExportFile export;
  private final String suffix;

  /** A line with what routes it. */
  public record Routed(String key, String uid, String text) {}

  /** {@code suffix} follows the operators' uids; it is empty unless the model was given a name. */
  public StateImport(String export, String suffix) {
    place = export;
    this.export = ExportFile.check(export);
    this.suffix = suffix;
  }

  public long keys() {
    return export.keys();
  }

  public long heldEvents() {
    return export.heldEvents();
  }

  /** Writes the savepoint, with every other operator's state from {@code base} if it is given. */
  public void write(StreamExecutionEnvironment environment, String output, @Nullable String base)
      throws Exception {
    if (base != null && StoredSavepoint.at(base).hasRecordsInFlight()) {
      throw new UnusableInputException(
          base + " is an unaligned checkpoint with events in flight; give a savepoint");
    }
    int maxParallelism =
        environment
            .getConfiguration()
            .getOptional(PipelineOptions.MAX_PARALLELISM)
            .orElse(export.header().maxParallelism());
    NewSavepoint savepoint = new NewSavepoint(environment, output, maxParallelism, base);
    // By default Flink would pass over a file whose name starts with a dot or an underscore.
    FileSource<String> file =
        FileSource.forRecordStreamFormat(new TextLineInputFormat(), FlinkPaths.of(place))
            .setFileEnumerator(() -> new NonSplittingRecursiveEnumerator(path -> true))
            .build();
    DataStream<Routed> lines =
        environment
            .fromSource(file, WatermarkStrategy.noWatermarks(), "export")
            .flatMap(StateImport::route, Types.POJO(Routed.class));
    savepoint.put(
        Driftline.MODEL_UID + suffix,
        store(savepoint, linesOf(Driftline.MODEL_UID, lines), new ModelWriter(export.header())));
    // A job without input.lateness has no hold operator, and would refuse state for one.
    savepoint.remove(Driftline.HOLD_UID + suffix);
    if (export.heldEvents() > 0) {
      savepoint.put(
          Driftline.HOLD_UID + suffix,
          store(savepoint, linesOf(Driftline.HOLD_UID, lines), new HeldWriter(export.header())));
    }
    for (ShapingLine.Stage stage : ShapingLine.Stage.values()) {
      savepoint.remove(stage.uid + suffix);
      if (export.stages().contains(stage)) {
        savepoint.put(
            stage.uid + suffix,
            store(savepoint, linesOf(stage.uid, lines), new ShapingLine.Writer()));
      }
    }
    for (PoolLine.Part part : PoolLine.Part.values()) {
      savepoint.remove(part.uid + suffix);
      if (export.poolParts().contains(part)) {
        savepoint.put(
            part.uid + suffix, store(savepoint, linesOf(part.uid, lines), new PoolLine.Writer()));
      }
    }
    savepoint.write("state import");
  }

  private static DataStream<Routed> linesOf(String uid, DataStream<Routed> lines) {
    return lines.filter(line -> line.uid().equals(uid));
  }

  private static void route(String text, Collector<Routed> out) {
    ExportNode line = ExportNode.parse(text);
    if (line.get("pool").present()) {
      out.collect(new Routed(line.get("key").text(), PoolLine.Part.of(line.get("pool")).uid, text));
    } else if (line.get("key").present()) {
      ShapingLine.Stage stage = ShapingLine.Stage.of(line);
      String uid =
          line.get("held").present()
              ? Driftline.HOLD_UID
              : stage != null ? stage.uid : Driftline.MODEL_UID;
      out.collect(new Routed(line.get("key").text(), uid, text));
    }
  }

  private static SingleOutputStreamOperator<Void> store(
      NewSavepoint savepoint,
      DataStream<Routed> lines,
      KeyedProcessFunction<String, Routed, Void> writer) {
    return lines
        .keyBy(Routed::key, Types.STRING)
        .transform("store", Types.VOID, savepoint.operator(writer));
  }

  private static final class ModelWriter extends KeyedProcessFunction<String, Routed, Void> {
    private static final long serialVersionUID = 1;

    private final ExportHeader header;
    private transient ModelState state;

    ModelWriter(ExportHeader header) {
      this.header = header;
    }

    @Override
    public void open(OpenContext context) {
      state = new ModelState(getRuntimeContext(), header);
    }

    @Override
    public void processElement(Routed line, Context context, Collector<Void> out) throws Exception {
      state.write(
          (ExportLine.OfModel) ExportLine.parse(line.text(), header.layout()),
          context.timerService());
    }
  }

  private static final class HeldWriter extends KeyedProcessFunction<String, Routed, Void> {
    private static final long serialVersionUID = 1;

    private final ExportHeader header;
    private transient HeldEvents events;

    HeldWriter(ExportHeader header) {
      this.header = header;
    }

    @Override
    public void open(OpenContext context) {
      events = new HeldEvents(getRuntimeContext());
    }

    @Override
    public void processElement(Routed line, Context context, Collector<Void> out) throws Exception {
      for (HeldEvents.Held held :
          ((ExportLine.OfHold) ExportLine.parse(line.text(), header.layout())).events()) {
        events.add(held, Integer.MAX_VALUE, context.timerService());
      }
    }
  }
}
