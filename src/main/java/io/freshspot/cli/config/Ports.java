package io.freshspot.cli.config;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Checks that ports are free before anything slow is started. */
public final class Ports {
  public static final int KAFKA = 9092;
  public static final int REGISTRY = 8081;
  public static final int MAX = 65_535;

  private Ports() {}

  /** The port itself if it is free just now, or for 0 some port that is. */
  public static int claim(String host, int port, String server) {
    try {
      return probe(host, port);
    } catch (IOException e) {
      throw new UsageException(
          "%s cannot listen on %s port %s: %s".formatted(server, host, port, e.getMessage()), e);
    }
  }

  /** The port if it is free, and otherwise 0, which stands for any. */
  public static int orAny(String host, int port) {
    try {
      return probe(host, port);
    } catch (IOException e) {
      return 0;
    }
  }

  private static int probe(String host, int port) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    }
  }
}
