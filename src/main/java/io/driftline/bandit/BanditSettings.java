package io.driftline.bandit;

import java.io.Serializable;
import java.util.List;

/** The arms of an experiment and how to choose among them. */
public record BanditSettings(List<String> arms) implements Serializable {}
