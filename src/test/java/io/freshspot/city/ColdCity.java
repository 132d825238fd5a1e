package io.freshspot.city;

import java.util.stream.IntStream;

/** Lets a benchmark count a city's road values from nothing again, without building it anew. */
public final class ColdCity {
  private ColdCity() {}

  /** Throws away all counts. Everyone stays where she is. */
  public static void forgetValues(City city) {
    Users users = city.numbering();
    int[] junctions = IntStream.range(0, users.limit()).map(users::junction).toArray();
    city.clearOnto(city.map());
    for (int user = 0; user < junctions.length; user++) {
      city.place(user, junctions[user]);
    }
  }
}
