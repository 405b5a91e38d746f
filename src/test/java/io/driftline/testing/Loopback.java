package io.driftline.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/** The only address that test servers listen on. */
public final class Loopback {
  public static final String HOST = "127.0.0.1";

  // Below the range that outgoing connections draw from, so a port stays free across a restart.
  private static final int FIRST_PORT = 20_000;
  private static final int PORTS = 12_000;
  private static final AtomicInteger NEXT =
      new AtomicInteger((int) (ProcessHandle.current().pid() * 101 % PORTS));

  private Loopback() {}

  public static int freePort() {
    IOException failure = null;
    for (int attempt = 0; attempt < 100; attempt++) {
      int port = FIRST_PORT + NEXT.getAndIncrement() % PORTS;
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName(HOST))) {
        return socket.getLocalPort();
      } catch (IOException e) {
        failure = e;
      }
    }
    throw new UncheckedIOException("No free port", failure);
  }
}
