package io.freshspot.files.source;

import io.freshspot.files.Source;
import java.util.Map;

/** Formats that are recognised but not read, each with the command that converts it. */
final class Conversions {
  static final String OGR =
      "convert it with GDAL: ogr2ogr -f GeoJSON -t_srs EPSG:4326 out.geojson FILE";
  static final String OFFICE =
      "save it as xlsx or CSV, as with: soffice --headless --convert-to xlsx FILE";

  private static final Map<String, String> BY_START =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0",
          "an xls workbook, or one with a password; " + OFFICE,
          "7z\u00bc\u00af",
          "a 7z archive; unpack it first",
          "Rar!\u001a",
          "a RAR archive; unpack it first",
          "ARROW1\0",
          "an Arrow file; save it as Parquet",
          "\0\0'\n",
          "a shapefile; " + OGR,
          "SQLite format 3",
          "a GeoPackage or another database; " + OGR + " LAYER");

  private Conversions() {}

  /** Goes by the file's first bytes, given as one character each. */
  static void refuseKnown(String magic, Source source) {
    BY_START.forEach(
        (start, what) -> {
          if (magic.startsWith(start)) {
            throw Sources.error(source, "this is " + what);
          }
        });
  }
}
