package io.driftline.config.model;

import io.driftline.config.yaml.Setting;
import io.driftline.learner.Clock;
import java.nio.file.Path;

/** What surrounds a component: its model, the job's clock and the job file's folder. */
record ModelSection(Setting model, Clock clock, Path folder) {}
