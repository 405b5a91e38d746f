package io.driftline.flink.savepoint;

import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.state.api.functions.KeyedStateReaderFunction;
import org.apache.flink.util.Collector;

/**
 * Emits one line for each key of an operator.
 *
 * <p>Flink 2.2 may offer a key more than once: it merges the keys of several RocksDB states by
 * signed bytes, where RocksDB sorts by unsigned ones. So each key is marked, in the reader's
 * scratch copy of the state, and a repeat gives an empty line: Flink turns no output into a null.
 */
abstract class LineReader extends KeyedStateReaderFunction<String, String> {
  private static final long serialVersionUID = 1;

  private transient ValueState<Boolean> exported;

  abstract ExportLine read(String key, Context context) throws Exception;

  @Override
  public void open(OpenContext context) {
    exported = getRuntimeContext().getState(new ValueStateDescriptor<>("exported", Types.BOOLEAN));
  }

  @Override
  public final void readKey(String key, Context context, Collector<String> out) throws Exception {
    if (exported.value() == null) {
      exported.update(true);
      out.collect(read(key, context).text());
    } else {
      out.collect("");
    }
  }
}
