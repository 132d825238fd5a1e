package io.freshspot.load;

import java.nio.file.Path;
import java.util.Optional;

/** A build of the service: a jar, or without one the classes of this process. */
record MeasuredBuild(String name, Optional<Path> jar) {
  String classPath() {
    return jar.map(Path::toString).orElse(System.getProperty("java.class.path"));
  }
}
