package io.freshspot.cli;

import static org.awaitility.Awaitility.await;

import io.freshspot.stream.Service;
import io.freshspot.stream.ServiceConfig;
import io.freshspot.wire.Cluster;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import org.awaitility.core.ConditionFactory;

/** A service in this process, for commands to talk to. */
final class InProcessService {
  private InProcessService() {}

  static Service start(Cluster cluster, Path stateDir) {
    Service service =
        new Service(cluster, ServiceConfig.of(stateDir, "test"), new SimpleMeterRegistry());
    service.start();
    eventually().until(() -> service.health().ready());
    return service;
  }

  static ConditionFactory eventually() {
    return await().atMost(Duration.ofMinutes(2)).pollInSameThread();
  }
}
