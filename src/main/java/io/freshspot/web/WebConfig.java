package io.freshspot.web;

import java.net.InetAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the HTTP server. The constructor refuses unusable or unsafe ones with an {@link
 * IllegalArgumentException} that names the setting.
 *
 * @param host the address to listen on
 * @param port the port, or 0 for any free one
 * @param token what every route but health and metrics asks for; required off loopback
 * @param tileUrl a template with {@code {z}}, {@code {x}} and {@code {y}} for the map's background
 */
public record WebConfig(String host, int port, @Nullable String token, @Nullable String tileUrl) {
  public WebConfig {
    if (port < 0 || port > 0xFFFF) {
      throw new IllegalArgumentException("http.port is " + port + ", but must be 0 to 65535");
    }
    if (token != null && !token.matches("\\p{Graph}{1,1024}")) {
      throw new IllegalArgumentException(
          "http.token must be 1 to 1024 ASCII letters, digits or signs, with no spaces");
    }
    if (!resolve(host).isLoopbackAddress() && token == null) {
      throw new IllegalArgumentException(
          "http.host is "
              + host
              + ", which others can reach, and locations are personal data: set http.token");
    }
    if (tileUrl != null) {
      TileTemplate.check(tileUrl);
    }
  }

  InetAddress address() {
    return resolve(host);
  }

  @SuppressWarnings("AddressSelection") // A server listens on one address: the name's first.
  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("http.host is '" + host + "', which is unknown", e);
    }
  }

  /** Leaves out the token, and the tile URL, which may hold a key. */
  @Override
  public String toString() {
    return "WebConfig[" + host + ":" + port + "]";
  }
}
