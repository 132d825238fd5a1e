package io.freshspot.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Requests to a service or a registry. */
final class HttpCalls {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private HttpCalls() {}

  /** The body of an answer that must have status 200. */
  static String get(String url) throws IOException, InterruptedException {
    return bodyOfSuccess(send("GET", url, ""));
  }

  /** As {@link #get}. */
  static String post(String url, String json) throws IOException, InterruptedException {
    return bodyOfSuccess(send("POST", url, json));
  }

  static HttpResponse<String> send(String method, String url, String json)
      throws IOException, InterruptedException {
    return CLIENT.send(
        HttpRequest.newBuilder(URI.create(url))
            .timeout(ServeProcess.PATIENCE)
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(json))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private static String bodyOfSuccess(HttpResponse<String> answer) {
    assertThat(answer.statusCode()).as("%s: %s", answer.uri(), answer.body()).isEqualTo(200);
    return answer.body();
  }
}
