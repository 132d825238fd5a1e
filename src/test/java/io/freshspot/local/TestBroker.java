package io.freshspot.local;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The local broker with other properties: secured, or as one node of several. */
public final class TestBroker implements AutoCloseable {
  /** The line that {@link #main} prints once the broker takes requests. */
  public static final String READY = "broker ready";

  private final LocalBroker broker;

  /** Clients connect to the listener named {@code CLIENT}; a port of 0 means any free one. */
  public TestBroker(Path dir, int port, Map<String, String> properties) {
    broker = LocalBroker.start(dir, port, properties);
  }

  /**
   * The properties of node {@code index}, from 0, in a cluster that replicates to all its nodes.
   * None of them is ready until a majority runs, so start them side by side.
   */
  public static Map<String, String> node(
      int index, List<Integer> clientPorts, List<Integer> controllerPorts) {
    List<String> voters = new ArrayList<>();
    for (int i = 0; i < controllerPorts.size(); i++) {
      voters.add((i + 1) + "@127.0.0.1:" + controllerPorts.get(i));
    }
    String replicas = Integer.toString(voters.size());
    String majority = Integer.toString(voters.size() / 2 + 1);
    return Map.ofEntries(
        Map.entry(LocalBroker.CLUSTER_ID, "ZnJlc2hzcG90LXRlc3RzIQ"),
        Map.entry("node.id", Integer.toString(index + 1)),
        Map.entry("controller.quorum.voters", String.join(",", voters)),
        Map.entry(
            "listeners",
            "CLIENT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d"
                .formatted(clientPorts.get(index), controllerPorts.get(index))),
        Map.entry("default.replication.factor", replicas),
        Map.entry("offsets.topic.replication.factor", replicas),
        Map.entry("transaction.state.log.replication.factor", replicas),
        Map.entry("min.insync.replicas", majority),
        Map.entry("transaction.state.log.min.isr", majority),
        Map.entry("initial.broker.registration.timeout.ms", "300000"));
  }

  /** Takes {@code DIR PORT [key=value]...}, and runs until standard input ends. */
  public static void main(String[] args) throws IOException {
    Map<String, String> properties = new HashMap<>();
    for (int i = 2; i < args.length; i++) {
      String[] pair = args[i].split("=", 2);
      properties.put(pair[0], pair[1]);
    }
    try (TestBroker broker =
        new TestBroker(Path.of(args[0]), Integer.parseInt(args[1]), properties)) {
      System.out.println(READY + " at " + broker.bootstrap());
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  public String bootstrap() {
    return broker.bootstrap();
  }

  @Override
  public void close() {
    broker.close();
  }
}
