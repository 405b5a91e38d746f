package io.driftline.io.row;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.StringArrayHandler;
import io.driftline.io.BadRecord;
import io.driftline.io.Limits;
import io.driftline.learner.Rejection.Cause;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Splits one record of CSV into its fields. */
public final class CsvFields {
  private final char delimiter;
  private final CsvReader.CsvReaderBuilder strict;
  private final CsvReader.CsvReaderBuilder spaced;
  private final StringArrayHandler handler =
      StringArrayHandler.builder().maxFields(Limits.COLUMNS).build();

  public CsvFields(char delimiter) {
    this.delimiter = delimiter;
    strict = CsvReader.builder().fieldSeparator(delimiter);
    spaced = CsvReader.builder().fieldSeparator(delimiter).trimWhitespacesAroundQuotes(true);
  }

  public List<String> split(String record) {
    if (record.indexOf('"') >= 0) {
      return splitQuoted(record);
    }
    List<String> fields = new ArrayList<>();
    for (int from = 0; from <= record.length(); ) {
      int to = record.indexOf(delimiter, from);
      to = to < 0 ? record.length() : to;
      // Spaces that line columns up count as one.
      if (to > from || delimiter != ' ') {
        fields.add(record.substring(from, to));
      }
      if (fields.size() > Limits.COLUMNS) {
        throw Limits.tooWide();
      }
      from = to + 1;
    }
    return fields;
  }

  private List<String> splitQuoted(String record) {
    boolean padded = delimiter != ' ' && (record.contains(" \"") || record.contains("\" "));
    try {
      // A line break in a field is the same whichever system saved the file.
      String text = record.indexOf('\r') < 0 ? record : record.replaceAll("\r\n?", "\n");
      return Arrays.asList((padded ? spaced : strict).ofSingleCsvRecord(handler, text));
    } catch (CsvParseException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      if (String.valueOf(cause.getMessage()).contains("maximum")) {
        throw Limits.tooWide();
      }
      throw new BadRecord(Cause.MALFORMED, "not CSV: a quote is out of place");
    }
  }
}
