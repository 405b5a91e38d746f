package io.driftline.benchmark.kernel;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Times statsmodels' compiled filter over a whole series, if a Python with it is at hand. */
final class Statsmodels {
  private static final String SCRIPT =
      """
      import json, sys, time
      import numpy as np
      from statsmodels.tsa.statespace.kalman_filter import KalmanFilter
      job = json.load(sys.stdin)
      k, n = len(job["g"]), len(job["y"])
      model = KalmanFilter(k_endog=1, k_states=k, tolerance=0)
      model.bind(np.array(job["y"]))
      model["design"] = np.array(job["x"]).T.reshape(1, k, n)
      model["obs_cov"] = [[job["variance"]]]
      model["transition"] = np.array(job["g"])
      model["selection"] = np.eye(k)
      model["state_cov"] = job["noise"] * np.eye(k)
      model.initialize_known(np.zeros(k), job["prior"] * np.eye(k))
      times = []
      for repeat in range(6):
          start = time.perf_counter_ns()
          model.loglike()
          times.append((time.perf_counter_ns() - start) / n)
      print(json.dumps(times[1:]))
      """;
  private static final int WORK = 100_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  private Statsmodels() {}

  static Optional<Timing> time(int size) throws InterruptedException {
    for (String python : List.of("python3", "/usr/bin/python3")) {
      try {
        return Optional.of(
            Timing.of("statsmodels", "gaussian", size, false, run(python, size), null));
      } catch (IOException unavailable) {
        continue;
      }
    }
    return Optional.empty();
  }

  private static double[] run(String python, int size) throws IOException, InterruptedException {
    Workload data = new Workload("gaussian", size);
    List<double[]> rows = Stream.generate(data::next).limit(WORK / size).toList();
    ProcessBuilder builder =
        new ProcessBuilder(python, "-c", SCRIPT).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("OMP_NUM_THREADS", "1");
    builder.environment().put("OPENBLAS_NUM_THREADS", "1");
    Process process = builder.start();
    try (OutputStream in = process.getOutputStream()) {
      JSON.writeValue(
          in,
          Map.of(
              "g",
              data.transition(),
              "y",
              rows.stream().map(row -> row[0]).toList(),
              "x",
              rows.stream().map(data::design).toList(),
              "variance",
              Workload.VARIANCE,
              "noise",
              Workload.NOISE,
              "prior",
              Workload.PRIOR));
    }
    byte[] output = process.getInputStream().readAllBytes();
    if (process.waitFor() != 0) {
      throw new IOException(python + " could not run statsmodels");
    }
    return JSON.readValue(output, double[].class);
  }
}
