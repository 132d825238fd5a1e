package io.freshspot.wire;

import io.freshspot.testing.ChildProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A fresh self-signed key for 127.0.0.1 alone, which servers and clients both use and trust. */
public record TestCertificate(String store, String pem, SSLContext context) {
  public static final String PASSWORD = "store-s3cret";

  public static TestCertificate create(Path dir) throws Exception {
    Path store = dir.resolve("identity.p12");
    List<String> command = new ArrayList<>(List.of(ChildProcess.jdkTool("keytool")));
    String options = "-genkeypair -alias key -keyalg EC -dname CN=test -ext san=ip:127.0.0.1";
    command.addAll(List.of(options.split(" ")));
    command.addAll(List.of("-keystore", store.toString(), "-storepass", PASSWORD));
    try (ChildProcess keytool = new ChildProcess(command)) {
      keytool.awaitSuccess();
    }

    KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
    String certificate =
        Base64.getMimeEncoder().encodeToString(keys.getCertificate("key").getEncoded());
    Path pem =
        Files.writeString(
            dir.resolve("identity.pem"),
            "-----BEGIN CERTIFICATE-----\n" + certificate + "\n-----END CERTIFICATE-----\n");

    KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
    own.init(keys, PASSWORD.toCharArray());
    TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
    trusted.init(keys);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
    return new TestCertificate(store.toString(), pem.toString(), context);
  }
}
