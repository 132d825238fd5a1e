package io.freshspot.city.map;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;

/**
 * A k-d tree over points in space. Node 1 holds all places, and nodes {@code 2n} and {@code 2n + 1}
 * hold the halves of node {@code n}. Nothing changes once it is built.
 */
final class PointTree {
  static final int LEAF_POINTS = 12;

  /** Three coordinates for each place. */
  final double[] points;

  /** For each node, the three least and then the three largest coordinates. */
  final double[] boxes;

  /** By node: the axis on which it is halved, and the coordinate between the halves. */
  final byte[] axes;

  final double[] splits;

  /** Reorders the points into their places, and their labels with them. */
  PointTree(double[] points, int[] labels) {
    this.points = points;
    int nodes = 4 * Integer.highestOneBit(labels.length / LEAF_POINTS + 1);
    boxes = new double[6 * nodes];
    axes = new byte[nodes];
    splits = new double[nodes];
    split(labels, 1, 0, labels.length);
  }

  private void split(int[] labels, int node, int start, int end) {
    int widest = 0;
    double width = 0;
    for (int axis = 0; axis < 3; axis++) {
      double extent = measure(node, axis, start, end);
      if (extent > width) {
        width = extent;
        widest = axis;
      }
    }
    if (end - start > LEAF_POINTS) {
      int middle = (start + end) >>> 1;
      select(labels, widest, start, end - 1, middle);
      axes[node] = (byte) widest;
      splits[node] = points[3 * middle + widest];
      split(labels, 2 * node, start, middle);
      split(labels, 2 * node + 1, middle, end);
    }
  }

  /** Sets one axis of a node's box, and returns its extent. */
  private double measure(int node, int axis, int start, int end) {
    double least = 1;
    double most = -1;
    for (int at = 3 * start + axis; at < 3 * end; at += 3) {
      double value = points[at];
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    boxes[6 * node + axis] = least;
    boxes[6 * node + 3 + axis] = most;
    return most - least;
  }

  /** Quickselect: leaves nothing larger before the wanted place, and nothing smaller after it. */
  private void select(int[] labels, int axis, int first, int last, int wanted) {
    int low = first;
    int high = last;
    for (int round = 1; low < high; round++) {
      // A scattered pivot, because junctions often come in rows.
      int drawn = Math.floorMod(HashCommon.murmurHash3(low + round), high - low + 1);
      double pivot = points[3 * (low + drawn) + axis];
      int up = low;
      int down = high;
      while (up <= down) {
        while (points[3 * up + axis] < pivot) {
          up++;
        }
        while (points[3 * down + axis] > pivot) {
          down--;
        }
        if (up <= down) {
          swap(labels, up++, down--);
        }
      }
      low = down < wanted ? up : low;
      high = wanted < up ? down : high;
    }
  }

  private void swap(int[] labels, int a, int b) {
    IntArrays.swap(labels, a, b);
    for (int axis = 0; axis < 3; axis++) {
      double kept = points[3 * a + axis];
      points[3 * a + axis] = points[3 * b + axis];
      points[3 * b + axis] = kept;
    }
  }
}
