package io.driftline.flink.savepoint;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftline.pool.StoredNumbers;

/** A member's or a group's state as JSON. */
final class NumbersJson {
  private NumbersJson() {}

  static ObjectNode write(StoredNumbers.State state) {
    ObjectNode object = ExportNode.object();
    state.exchange(new Writer(object));
    return object;
  }

  /** Fills a blank state, and returns it. */
  static <S extends StoredNumbers.State> S read(ExportNode node, S blank) {
    blank.exchange(new Reader(node));
    refuseUnknown(node, new ExportNode("", write(blank)));
    return blank;
  }

  private static void refuseUnknown(ExportNode node, ExportNode known) {
    if (known.node().isObject()) {
      node.allow(known.entries().keySet().toArray(String[]::new));
      known.entries().forEach((name, part) -> refuseUnknown(node.get(name), part));
    }
  }

  private record Writer(ObjectNode object) implements StoredNumbers {
    @Override
    public boolean isReading() {
      return false;
    }

    @Override
    public double number(String name, double value) {
      object.put(name, value);
      return value;
    }

    @Override
    public double[] numbers(String name, double[] values) {
      object.set(name, ExportNode.array(values));
      return values;
    }

    @Override
    public long time(String name, long time) {
      object.put(name, ExportNode.time(time));
      return time;
    }

    @Override
    public StoredNumbers part(String name) {
      return new Writer(object.putObject(name));
    }
  }

  private record Reader(ExportNode node) implements StoredNumbers {
    @Override
    public boolean isReading() {
      return true;
    }

    @Override
    public double number(String name, double value) {
      return node.get(name).number();
    }

    @Override
    public double[] numbers(String name, double[] values) {
      return node.get(name).numbers();
    }

    @Override
    public long time(String name, long time) {
      return node.get(name).time();
    }

    @Override
    public StoredNumbers part(String name) {
      return new Reader(node.get(name));
    }
  }
}
