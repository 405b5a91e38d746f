package io.driftline.testing;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/** A clean CSV file held in memory, read without the product's own readers. */
public record Table(List<NamedCsvRecord> rows) {
  public static Table read(Path path) {
    try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(path)) {
      return new Table(reader.stream().toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int size() {
    return rows.size();
  }

  public List<String> header() {
    return rows.get(0).getHeader();
  }

  public List<String> texts(String column) {
    return rows.stream().map(row -> row.getField(column)).toList();
  }

  /** A column as numbers, with NaN for an empty cell. */
  public double[] numbers(String column) {
    return texts(column).stream()
        .mapToDouble(text -> text.isEmpty() ? Double.NaN : Double.parseDouble(text))
        .toArray();
  }
}
