package io.freshspot.web;

import com.uber.h3core.H3Core;
import com.uber.h3core.util.LatLng;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import io.freshspot.internal.BoundingBox;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The two ways to show junctions as areas. */
final class ValuedAreas {
  /** The squares along the longer side of a summary. */
  static final int GRID = 100;

  /** About a metre, so that even a box without extent has squares. */
  private static final double SMALLEST_SIDE = 1e-5;

  private ValuedAreas() {}

  /** The H3 cells that these junctions of a CELLS map stand for. */
  static List<ValuedArea> cells(RoadValues values, int[] junctions) throws IOException {
    H3Core h3 = H3Core.newInstance();
    List<ValuedArea> cells = new ArrayList<>();
    for (int junction : junctions) {
      String id = values.map().junction(junction).id();
      // A region that has just turned to CELLS shows its road map until its next round.
      if (id.matches("\\p{XDigit}{15}") && h3.isValidCell(id)) {
        ValuedArea cell = new ValuedArea(h3.cellToBoundary(id));
        cell.add(values, junction);
        cells.add(cell);
      }
    }
    return cells;
  }

  /** The squares that hold any of these junctions, in a grid over a box that holds them all. */
  static List<ValuedArea> squares(RoadValues values, int[] junctions, BoundingBox box) {
    double squeeze = Math.max(0.01, Math.cos(Math.toRadians((box.south() + box.north()) / 2)));
    double longer = Math.max(box.north() - box.south(), (box.east() - box.west()) * squeeze);
    double height = Math.max(SMALLEST_SIDE, longer / GRID);
    double width = height / squeeze;
    RoadMap map = values.map();
    Int2ObjectMap<ValuedArea> squares = new Int2ObjectLinkedOpenHashMap<>();
    for (int junction : junctions) {
      Junction at = map.junction(junction);
      int row = Math.min(GRID - 1, (int) ((at.lat() - box.south()) / height));
      int column = Math.min(GRID - 1, (int) ((at.lon() - box.west()) / width));
      ValuedArea square = squares.get(row * GRID + column);
      if (square == null) {
        square = square(box.south() + row * height, box.west() + column * width, height, width);
        squares.put(row * GRID + column, square);
      }
      square.add(values, junction);
    }
    return List.copyOf(squares.values());
  }

  private static ValuedArea square(double south, double west, double height, double width) {
    return new ValuedArea(
        List.of(
            new LatLng(south, west),
            new LatLng(south, west + width),
            new LatLng(south + height, west + width),
            new LatLng(south + height, west)));
  }
}
