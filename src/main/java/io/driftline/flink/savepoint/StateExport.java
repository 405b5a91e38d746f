package io.driftline.flink.savepoint;

import io.driftline.flink.Driftline;
import io.driftline.flink.state.HeldEvents;
import io.driftline.io.UnusableInputException;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.fs.Path;
import org.apache.flink.state.api.OperatorIdentifier;
import org.apache.flink.state.api.SavepointReader;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Reads a savepoint or retained checkpoint into one file of JSON Lines. */
public final class StateExport {
  private final StoredSavepoint savepoint;
  private final String suffix;

  /** {@code suffix} follows the operators' uids; it is empty unless the model was given a name. */
  public StateExport(String savepoint, String suffix) {
    this.savepoint = StoredSavepoint.at(savepoint);
    this.suffix = suffix;
  }

  public void write(
      StreamExecutionEnvironment environment, String output, Consumer<String> warnings)
      throws Exception {
    ExportHeader header = savepoint.header(Driftline.MODEL_UID + suffix);
    Path file = FlinkPaths.of(output);
    if (file.getFileSystem().exists(file)) {
      throw new UnusableInputException(output + " exists: choose a new file for the export");
    }
    if (savepoint.hasRecordsInFlight()) {
      warnings.accept(
          "This unaligned checkpoint holds events in flight, which an export leaves out. To import it later, export a savepoint instead.");
    }
    SavepointReader reader =
        SavepointReader.read(environment, FlinkPaths.of(savepoint.place()).toString());
    DataStream<String> lines = lines(reader, Driftline.MODEL_UID, new ModelReader(header));
    if (savepoint.operator(Driftline.HOLD_UID + suffix).isPresent()) {
      lines = lines.union(lines(reader, Driftline.HOLD_UID, new HeldReader()));
    }
    for (ShapingLine.Stage stage : ShapingLine.Stage.values()) {
      if (savepoint.operator(stage.uid + suffix).isPresent()) {
        lines = lines.union(lines(reader, stage.uid, new ShapingLine.Reader(stage)));
      }
    }
    for (PoolLine.Part part : PoolLine.Part.values()) {
      if (savepoint.operator(part.uid + suffix).isPresent()) {
        lines = lines.union(lines(reader, part.uid, new PoolLine.Reader(part)));
      }
    }
    Path unfinished = file.suffix(".unfinished");
    lines.sinkTo(new LineSink(unfinished, header.text())).setParallelism(1);
    FlinkPaths.undoingOnFailure(unfinished, () -> environment.execute("state export"));
    if (!file.getFileSystem().rename(unfinished, file)) {
      throw new IOException("cannot rename " + unfinished + " to " + file);
    }
  }

  private DataStream<String> lines(SavepointReader reader, String uid, LineReader function)
      throws IOException {
    return reader
        .readKeyedState(
            OperatorIdentifier.forUid(uid + suffix), function, Types.STRING, Types.STRING)
        .filter(line -> !line.isEmpty());
  }

  private static final class ModelReader extends LineReader {
    private static final long serialVersionUID = 1;

    private final ExportHeader header;
    private transient ModelState state;

    ModelReader(ExportHeader header) {
      this.header = header;
    }

    @Override
    public void open(OpenContext context) {
      super.open(context);
      state = new ModelState(getRuntimeContext(), header);
    }

    @Override
    ExportLine read(String key, Context context) throws Exception {
      return state.read(key, context);
    }
  }

  private static final class HeldReader extends LineReader {
    private static final long serialVersionUID = 1;

    private transient HeldEvents events;

    @Override
    public void open(OpenContext context) {
      super.open(context);
      events = new HeldEvents(getRuntimeContext());
    }

    @Override
    ExportLine read(String key, Context context) throws Exception {
      return new ExportLine.OfHold(key, events.all());
    }
  }
}
