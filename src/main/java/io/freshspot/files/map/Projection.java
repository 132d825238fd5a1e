package io.freshspot.files.map;

import io.freshspot.files.Source;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Coordinates;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.ProjCoordinate;

/** Turns a map's own x and y into degrees. */
interface Projection {
  /** Throws a {@link BadRowException} for a point that is not on the Earth. */
  Coordinates toDegrees(double x, double y);

  /** The system that a file names by an EPSG code or in PROJ's terms; degrees if it names none. */
  static Projection named(String name, OpenFile content) {
    if (name.isEmpty() || name.matches("(?i).*(CRS:?84|EPSG\\W+4326|\\+proj=longlat.*|^WGS ?84)")) {
      return (x, y) -> new Coordinates(y, x);
    }
    content.reporting().found("crs", MessageText.quote(name));
    return Planar.of(name, content.source());
  }

  /** Apart from the interface, so that maps in degrees never load the library. */
  final class Planar implements Projection {
    /** In WKT the last code is that of the whole system. */
    private static final Pattern EPSG =
        Pattern.compile("(?is).*EPSG(?:[:/][\\d.]*[:/]|\\W+)(\\d{4,6})\\W*");

    private final CoordinateTransform transform;

    private Planar(CoordinateTransform transform) {
      this.transform = transform;
    }

    static Planar of(String name, Source source) {
      CRSFactory factory = new CRSFactory();
      Matcher code = EPSG.matcher(name);
      try {
        CoordinateReferenceSystem system =
            code.matches()
                ? factory.createFromName("EPSG:" + code.group(1))
                : factory.createFromParameters(null, name.replace("+type=crs", "").strip());
        CoordinateReferenceSystem degrees =
            factory.createFromParameters(null, "+proj=longlat +datum=WGS84");
        return new Planar(new CoordinateTransformFactory().createTransform(system, degrees));
      } catch (RuntimeException e) {
        // Proj4J has no one exception for a definition that it cannot use.
        throw Sources.error(
            source,
            "unknown coordinate system " + MessageText.quote(name) + "; save the map in EPSG:4326");
      }
    }

    @Override
    public Coordinates toDegrees(double x, double y) {
      ProjCoordinate degrees = new ProjCoordinate();
      try {
        transform.transform(new ProjCoordinate(x, y), degrees);
      } catch (RuntimeException e) {
        throw new BadRowException("x " + x + ", y " + y + " is outside the coordinate system");
      }
      return new Coordinates(degrees.y, degrees.x);
    }
  }
}
