package io.driftline.io.deliver;

import io.driftline.config.Job;
import io.driftline.config.Receiver;
import io.driftline.monitor.Incident;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Sends incidents to each URL of one receiver. Only {@link #flush} ever waits for it. */
public final class Delivery implements AutoCloseable {
  /** A flush gives up after this many timeouts in which no record left the outbox. */
  private static final int PATIENCE_IN_TIMEOUTS = 3;

  private static final long LONGEST_FLUSH_MILLIS = 300_000;
  private static final long FLUSH_POLL_MILLIS = 20;

  private final Receiver receiver;
  private final LongSupplier clock;
  private final List<Courier> couriers = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();

  /**
   * Goes on from a {@link #snapshot}, or from an empty list. Outboxes go to URLs by position, so
   * that correcting a URL loses nothing, and an added one starts with a copy of the last.
   */
  public Delivery(
      Job job,
      Receiver receiver,
      List<byte[]> stored,
      LongSupplier clock,
      Consumer<String> warnings)
      throws IOException {
    this.receiver = receiver;
    this.clock = clock;
    for (Receiver.Endpoint endpoint : receiver.endpoints()) {
      Courier courier = new Courier(job, receiver, endpoint, clock, warnings);
      if (!stored.isEmpty()) {
        courier.restore(stored.get(Math.min(couriers.size(), stored.size() - 1)));
      }
      couriers.add(courier);
      Thread thread = new Thread(courier, "driftline " + endpoint.name());
      thread.setDaemon(true);
      threads.add(thread);
    }
  }

  public void start() {
    threads.forEach(Thread::start);
  }

  public void offer(Incident incident) {
    couriers.forEach(courier -> courier.offer(incident));
  }

  /** Says how far event time has come. */
  public void advance(long watermark) {
    couriers.forEach(courier -> courier.advance(watermark));
  }

  public long count(DeliveryCount count) {
    return couriers.stream().mapToLong(courier -> courier.count(count)).sum();
  }

  /** The state of each URL. {@code stops} says that no record will be offered after this. */
  public List<byte[]> snapshot(boolean stops) throws IOException {
    List<byte[]> states = new ArrayList<>();
    for (Courier courier : couriers) {
      states.add(courier.snapshot(stops));
    }
    return states;
  }

  /** At the end of the input, waits for what is left, and warns of what did not arrive. */
  public void flush() throws InterruptedException {
    couriers.forEach(Courier::endInput);
    long patience = PATIENCE_IN_TIMEOUTS * receiver.timeout().millis();
    long start = clock.getAsLong();
    long lastProgress = start;
    long pending = count(DeliveryCount.PENDING);
    while (pending > 0
        && clock.getAsLong() < Math.min(lastProgress + patience, start + LONGEST_FLUSH_MILLIS)) {
      Thread.sleep(FLUSH_POLL_MILLIS);
      long left = count(DeliveryCount.PENDING);
      if (left < pending) {
        lastProgress = clock.getAsLong();
      }
      pending = left;
    }
    couriers.forEach(Courier::reportUndelivered);
  }

  /** Abandons the requests in flight, whose records a snapshot still holds. */
  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(receiver.timeout().millis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
