package io.freshspot.paper;

import io.freshspot.city.City;
import io.freshspot.city.Ids;
import io.freshspot.city.RoadMap;
import io.freshspot.city.Sharing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;

/**
 * Welfare by the paper's matrices. It shares no arithmetic with the city's own road values.
 *
 * <p>A is junction × junction, with the weights of the roads that a user wants. B is junction ×
 * user, with a 1 where she knows what is sensed; a broadcast sets its junctions' rows to 1. A
 * user's column of C = A·B adds up her roads from each end that she knows, so half of A's minor on
 * those junctions is taken off again. A loop is twice its weight on A's diagonal, and so counts
 * once.
 */
public final class MatrixWelfare {
  /** Users who want the same roads share an A. */
  private record Group(DMatrixSparseCSC a, DMatrixSparseCSC b) {}

  private final City city;
  private final RoadMap map;
  private final List<String> users;
  private final DMatrixSparseCSC social;
  private final List<Group> groups = new ArrayList<>();

  /**
   * Builds the matrices of the city, which must not change while they are used.
   *
   * @throws IllegalArgumentException if it has source weights, which the matrices cannot express
   */
  public MatrixWelfare(City city) {
    if (!city.sharing().equals(new Sharing(city.sharing().socialHops(), 1, 1, 1))) {
      throw new IllegalArgumentException("the matrix method has no source weights");
    }
    this.city = city;
    map = city.map();
    users = city.users();
    social = socialMatrix();
    Map<BitSet, List<Integer>> byInterests = new LinkedHashMap<>();
    for (int user = 0; user < users.size(); user++) {
      byInterests.computeIfAbsent(wantedBy(user), roads -> new ArrayList<>()).add(user);
    }
    byInterests.forEach((roads, members) -> groups.add(group(roads, members)));
  }

  /** Φ: the mean utility when everything sensed at these junctions is broadcast. */
  public double welfare(BitSet visited) {
    double total = 0;
    for (Group group : groups) {
      total += utilitySum(group, visited);
    }
    return users.isEmpty() ? 0 : total / users.size();
  }

  /** φ: the weight of the roads that a present user wants, and knows or is told. */
  public double utility(String user, BitSet visited) {
    int index = indexOf(user);
    return utilitySum(group(wantedBy(index), List.of(index)), visited);
  }

  private static double utilitySum(Group group, BitSet visited) {
    DMatrixSparseCSC b = withRowsOfOnes(group.b(), visited);
    DMatrixSparseCSC c = CommonOps_DSCC.mult(group.a(), b, null);
    // A minor's entries add up to bᵀ·A·b, which is the user's column of B times hers of C.
    double minors = CommonOps_DSCC.elementSum(CommonOps_DSCC.elementMult(b, c, null, null, null));
    return CommonOps_DSCC.elementSum(c) - minors / 2;
  }

  private static DMatrixSparseCSC withRowsOfOnes(DMatrixSparseCSC b, BitSet rows) {
    DMatrixSparseTriplet ones =
        new DMatrixSparseTriplet(b.numRows, b.numCols, rows.cardinality() * b.numCols);
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      for (int column = 0; column < b.numCols; column++) {
        ones.addItem(row, column, 1);
      }
    }
    return zeroOrOne(CommonOps_DSCC.add(1, b, 1, compress(ones), null, null, null));
  }

  /** Where users stand, times the friendships (with each user her own friend) once for each hop. */
  private DMatrixSparseCSC socialMatrix() {
    DMatrixSparseTriplet places = new DMatrixSparseTriplet(map.junctionCount(), users.size(), 0);
    DMatrixSparseTriplet friends = new DMatrixSparseTriplet(users.size(), users.size(), 0);
    for (int user = 0; user < users.size(); user++) {
      places.addItem(city.junctionOf(users.get(user)), user, 1);
      friends.addItem(user, user, 1);
      for (String friend : city.friendsOf(users.get(user))) {
        friends.addItem(indexOf(friend), user, 1);
      }
    }
    DMatrixSparseCSC b = compress(places);
    for (int hop = 0; hop < city.sharing().socialHops(); hop++) {
      b = zeroOrOne(CommonOps_DSCC.mult(b, compress(friends), null));
    }
    return b;
  }

  private Group group(BitSet roads, List<Integer> members) {
    DMatrixSparseTriplet a = new DMatrixSparseTriplet(map.junctionCount(), map.junctionCount(), 0);
    for (int road = roads.nextSetBit(0); road >= 0; road = roads.nextSetBit(road + 1)) {
      if (map.from(road) == map.to(road)) {
        a.addItem(map.from(road), map.to(road), 2 * map.weight(road));
      } else {
        a.addItem(map.from(road), map.to(road), map.weight(road));
        a.addItem(map.to(road), map.from(road), map.weight(road));
      }
    }
    DMatrixSparseTriplet columns = new DMatrixSparseTriplet(users.size(), members.size(), 0);
    for (int i = 0; i < members.size(); i++) {
      columns.addItem(members.get(i), i, 1);
    }
    return new Group(compress(a), CommonOps_DSCC.mult(social, compress(columns), null));
  }

  private BitSet wantedBy(int user) {
    BitSet roads = new BitSet();
    IntStream.range(0, map.roadCount())
        .filter(road -> city.wants(users.get(user), road))
        .forEach(roads::set);
    return roads;
  }

  private int indexOf(String user) {
    return Collections.binarySearch(users, user, Ids.ORDER);
  }

  private static DMatrixSparseCSC zeroOrOne(DMatrixSparseCSC counts) {
    Arrays.fill(counts.nz_values, 0, counts.nz_length, 1);
    return counts;
  }

  private static DMatrixSparseCSC compress(DMatrixSparseTriplet entries) {
    return DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
  }
}
