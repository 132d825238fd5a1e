package io.freshspot.local;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** The one address that local servers listen on. */
final class Loopback {
  static final String HOST = "127.0.0.1";

  private Loopback() {}

  @SuppressWarnings("AddressSelection") // A literal names exactly one address.
  static InetSocketAddress address(int port, String server) {
    if (port < 0 || port > 0xFFFF) {
      throw new LocalClusterException(
          "the port for " + server + " is " + port + ", but must be 0 to 65535", null);
    }
    return new InetSocketAddress(HOST, port);
  }

  /** The port itself if it is free just now, or for 0 some port that is. */
  static int freePort(int port, String server) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address(port, server));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw cannotListen(port, server, e);
    }
  }

  static LocalClusterException cannotListen(int port, String server, IOException cause) {
    return new LocalClusterException(
        server + " cannot listen on port " + port + ": " + cause.getMessage(), cause);
  }
}
