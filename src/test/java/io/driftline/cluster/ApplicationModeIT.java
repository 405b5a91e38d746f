package io.driftline.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.testing.Await;
import io.driftline.testing.FlinkCluster;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Rig.Shared.class)
class ApplicationModeIT {
  @Test
  void theJobManagerRunsTheJarAsUnderTheChart(Rig rig) {
    List<String> expected = rig.undisturbed(Workload.SERIES);
    Run run = new Run(rig, "application", Workload.SERIES);
    run.feedAll();
    Path directory = rig.directory.resolve("application");
    List<String> options =
        List.of("-Dpipeline.name=web-sales", "-Dexecution.checkpointing.interval=2s");
    try (FlinkCluster cluster =
        FlinkCluster.startApplication(directory, run.writeJobFile(), options)) {
      run.job = Await.value("the job", cluster::jobs, jobs -> !jobs.isEmpty()).get(0);
      Await.until("all output", () -> run.output().size() >= expected.size());

      Outputs.assertSame(run.output(), expected);
      // The chart narrows its alert rules to this label.
      assertThat(cluster.metrics()).contains("job_name=\"web_sales\"");
    }
  }
}
