package io.freshspot.testing;

import io.freshspot.city.City;
import io.freshspot.city.Geo;
import io.freshspot.city.Interests;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadDetails;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.RoadShape;
import io.freshspot.city.Sharing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.GraphPath;
import org.jgrapht.Graphs;
import org.jgrapht.alg.shortestpath.AllDirectedPaths;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleDirectedGraph;

/** The model as it is defined, in plain sets and with no shortcut: what tests compare against. */
public final class PlainCity {
  public final Map<RoadName, Double> roads = new LinkedHashMap<>();
  public final Map<String, String> junctionOf = new TreeMap<>();
  public final Set<Set<String>> friendships = new LinkedHashSet<>();
  public final Map<String, Set<RoadName>> interests = new TreeMap<>();
  public final Set<String> ineligible = new TreeSet<>();
  public final Map<RoadName, Double> freshness = new LinkedHashMap<>();
  public final Map<String, Double> chances = new TreeMap<>();
  public final Map<RoadName, Double> meters = new LinkedHashMap<>();
  public final Map<String, Junction> places = new TreeMap<>();
  public double defaultChance = 1;
  public Sharing sharing = Sharing.DEFAULT;

  /**
   * A city of roads such as "1-2 2-3", users such as "ann@1 bo@3", and friends such as "ann-bo".
   */
  public static PlainCity of(String roads, String users, String friendships) {
    PlainCity city = new PlainCity();
    pairs(roads, "-").forEach(ends -> city.roads.put(new RoadName(ends[0], ends[1]), 1.0));
    pairs(users, "@").forEach(user -> city.junctionOf.put(user[0], user[1]));
    pairs(friendships, "-").forEach(pair -> city.friendships.add(Set.of(pair)));
    return city;
  }

  private static Stream<String[]> pairs(String text, String mark) {
    return Arrays.stream(text.split(" ")).filter(p -> !p.isEmpty()).map(p -> p.split(mark));
  }

  /** The paper's example of ten junctions. */
  public static PlainCity toy() {
    return of(
        "1-2 2-3 2-6 3-4 4-5 5-6 5-10 6-7 6-9 7-8 8-9 9-10",
        "1@1 2@2 3@3 4@4 5@5 6@6 8@8 9@9 10@10",
        "1-2 1-5 3-4 5-10 6-8");
  }

  /**
   * Up to so many junctions and users, with loops, dead ends, weights in quarters from 0, shared
   * junctions, interests and ineligible users.
   */
  public static PlainCity random(Random random, int mostJunctions, int mostUsers) {
    PlainCity city = new PlainCity();
    city.sharing = new Sharing(random.nextInt(Sharing.MAX_SOCIAL_HOPS + 1), 1, 1, 1);
    int junctions = 2 + random.nextInt(mostJunctions - 1);
    boolean weighted = random.nextBoolean();
    for (int i = junctions + random.nextInt(junctions); i > 0; i--) {
      RoadName road =
          new RoadName("n" + random.nextInt(junctions), "n" + random.nextInt(junctions));
      city.roads.put(road, weighted ? random.nextInt(20) / 4.0 : 1);
    }
    int users = 1 + random.nextInt(mostUsers);
    for (int i = 0; i < users; i++) {
      city.junctionOf.put("u" + i, pick(random, city.junctions()));
      if (i > 0 && random.nextBoolean()) {
        city.friendships.add(Set.of("u" + i, "u" + random.nextInt(i)));
      }
      if (random.nextInt(5) == 0) {
        city.interests.put("u" + i, city.someRoads(random));
      }
      if (random.nextInt(8) == 0) {
        city.ineligible.add("u" + i);
      }
    }
    return city;
  }

  public static <T> T pick(Random random, Collection<T> among) {
    return List.copyOf(among).get(random.nextInt(among.size()));
  }

  public Set<RoadName> someRoads(Random random) {
    return roads.keySet().stream().filter(road -> random.nextBoolean()).collect(Collectors.toSet());
  }

  /** Adds an eligible user at every junction. */
  public PlainCity populateEveryJunction() {
    junctions().forEach(junction -> junctionOf.put("at-" + junction, junction));
    return this;
  }

  /** Gives about half of the roads a freshness, in quarters from 0 to 1. */
  public PlainCity rememberSomeRoads(Random random) {
    roads.keySet().stream()
        .filter(road -> random.nextBoolean())
        .forEach(road -> freshness.put(road, random.nextInt(5) / 4.0));
    return this;
  }

  /** Sets a default chance, and gives most users their own: often 0, 1 or the same as another's. */
  public PlainCity drawChances(Random random) {
    defaultChance = pick(random, List.of(0.0, 0.3, 0.3, 1.0));
    for (String user : junctionOf.keySet()) {
      if (random.nextInt(4) > 0) {
        chances.put(user, random.nextBoolean() ? random.nextInt(5) / 4.0 : random.nextDouble());
      }
    }
    return this;
  }

  public double chanceOf(String user) {
    return chances.getOrDefault(user, defaultChance);
  }

  public Set<String> junctions() {
    return roads.keySet().stream()
        .flatMap(road -> Stream.of(road.from(), road.to()))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** In id order. */
  public List<String> eligible() {
    return junctionOf.keySet().stream().filter(user -> !ineligible.contains(user)).toList();
  }

  public City toCity() {
    return toCity(new Random(0));
  }

  /** The same city in the product's form, put together in a random order. */
  public City toCity(Random order) {
    RoadMap.Builder builder = RoadMap.builder();
    for (RoadName road : shuffled(roads.keySet(), order)) {
      builder.road(
          place(road.from()),
          place(road.to()),
          roads.get(road),
          new RoadDetails(meters.getOrDefault(road, Double.NaN), null, RoadShape.STRAIGHT));
    }
    junctionOf.values().forEach(junction -> builder.junction(place(junction)));
    City city = new City(builder.build(), sharing);
    for (String user : shuffled(junctionOf.keySet(), order)) {
      city.place(user, city.map().find(junctionOf.get(user)));
      copyProfile(user, city);
    }
    for (Set<String> pair : shuffled(friendships, order)) {
      city.befriend(Collections.min(pair), Collections.max(pair));
    }
    city.setDefaultChance(defaultChance);
    chances.forEach((user, chance) -> city.setChance(user, () -> chance));
    if (!freshness.isEmpty()) {
      RoadMap map = city.map();
      double[] byRoad = new double[map.roadCount()];
      freshness.forEach(
          (road, share) ->
              byRoad[map.roadBetween(map.find(road.from()), map.find(road.to()))] = share);
      city.setFreshness(byRoad);
    }
    return city;
  }

  public void copyProfile(String user, City city) {
    Set<RoadName> wanted = interests.get(user);
    city.setProfile(
        user,
        !ineligible.contains(user),
        wanted == null ? null : new Interests(List.copyOf(wanted), List.of()));
  }

  private static <T> List<T> shuffled(Collection<T> items, Random order) {
    List<T> list = new ArrayList<>(items);
    Collections.shuffle(list, order);
    return list;
  }

  /** The mean over users of what they know or are told, with these junctions broadcast. */
  public double welfare(Collection<String> visited) {
    return welfare(
        visited.stream()
            .distinct()
            .collect(Collectors.toMap(junction -> junction, junction -> 1.0)));
  }

  /**
   * Its expectation, if each junction is broadcast with a chance and each road with its ends' best.
   */
  public double welfare(Map<String, Double> visited) {
    double total = junctionOf.keySet().stream().mapToDouble(user -> utility(user, visited)).sum();
    return total / Math.max(1, junctionOf.size());
  }

  private double utility(String user, Map<String, Double> visited) {
    Set<String> own = Set.of(junctionOf.get(user));
    Set<String> heard = circleOf(user).stream().map(junctionOf::get).collect(Collectors.toSet());
    double utility = 0;
    for (RoadName road : wantedBy(user)) {
      double best = touches(road, own) ? sharing.own() : 0;
      best = Math.max(best, touches(road, heard) ? sharing.friend() : 0);
      best = Math.max(best, freshness.getOrDefault(road, 0.0) * sharing.broadcast());
      double chance =
          Math.max(visited.getOrDefault(road.from(), 0.0), visited.getOrDefault(road.to(), 0.0));
      double expected = chance * Math.max(best, sharing.broadcast()) + (1 - chance) * best;
      utility += expected * roads.getOrDefault(road, 0.0);
    }
    return utility;
  }

  public Set<RoadName> wantedBy(String user) {
    if (interests.containsKey(user) || sharing.nearbyMeters() == 0) {
      return interests.getOrDefault(user, roads.keySet());
    }
    Junction here = place(junctionOf.get(user));
    List<String> near =
        places.values().stream()
            .filter(there -> Geo.meters(here, there) <= sharing.nearbyMeters())
            .map(Junction::id)
            .toList();
    return roads.keySet().stream().filter(road -> touches(road, near)).collect(Collectors.toSet());
  }

  private Junction place(String junction) {
    return places.getOrDefault(junction, Junction.unplaced(junction));
  }

  /** Puts the junctions at random within about so many metres, some in the same spot. */
  public PlainCity scatter(Random random, double meters) {
    for (String id : junctions()) {
      Junction spot =
          places.isEmpty() || random.nextInt(8) > 0
              ? new Junction(
                  id,
                  60 + random.nextDouble() * meters / 111e3,
                  25 + random.nextDouble() * meters / 55e3)
              : pick(random, places.values());
      places.put(id, new Junction(id, spot.lat(), spot.lon()));
    }
    return this;
  }

  /** The length of a path, by its roads' meters or else their ends. */
  public double length(List<String> path) {
    double sum = 0;
    for (int i = 1; i < path.size(); i++) {
      sum +=
          meters.getOrDefault(
              new RoadName(path.get(i - 1), path.get(i)),
              Geo.meters(place(path.get(i - 1)), place(path.get(i))));
    }
    return sum;
  }

  /** Every simple path of at most this length, the one without a road included. */
  public List<List<String>> walks(String start, double most) {
    List<List<String>> found = new ArrayList<>(List.of(List.of(start)));
    for (int i = 0; i < found.size(); i++) {
      List<String> path = found.get(i);
      String last = path.get(path.size() - 1);
      for (RoadName road : roads.keySet()) {
        String next = road.from().equals(last) ? road.to() : road.from();
        if (touches(road, Set.of(last)) && !path.contains(next)) {
          List<String> longer = Stream.concat(path.stream(), Stream.of(next)).toList();
          if (length(longer) <= most) {
            found.add(longer);
          }
        }
      }
    }
    return found;
  }

  /** The others within the social hops, through present users. */
  private Set<String> circleOf(String user) {
    Set<String> circle = new HashSet<>(Set.of(user));
    for (int hop = 0; hop < sharing.socialHops(); hop++) {
      circle.addAll(
          friendships.stream()
              .filter(pair -> !Collections.disjoint(pair, circle))
              .flatMap(Set::stream)
              .filter(junctionOf::containsKey)
              .toList());
    }
    circle.remove(user);
    return circle;
  }

  public static boolean touches(RoadName road, Collection<String> junctions) {
    return junctions.contains(road.from()) || junctions.contains(road.to());
  }

  /** By JGraphT: the simple paths of so many hops, and the shorter ones that cannot go on. */
  public List<List<String>> paths(String start, int hops) {
    Graph<String, DefaultEdge> graph = new SimpleDirectedGraph<>(DefaultEdge.class);
    graph.addVertex(start);
    for (RoadName road : roads.keySet()) {
      if (!road.from().equals(road.to())) {
        Graphs.addEdgeWithVertices(graph, road.from(), road.to());
        graph.addEdge(road.to(), road.from());
      }
    }
    return new AllDirectedPaths<>(graph)
        .getAllPaths(Set.of(start), graph.vertexSet(), true, hops).stream()
            .filter(
                path ->
                    path.getLength() == hops
                        || path.getVertexList()
                            .containsAll(Graphs.successorListOf(graph, path.getEndVertex())))
            .map(GraphPath::getVertexList)
            .sorted(Comparator.comparing(path -> String.join(" ", path)))
            .toList();
  }
}
