package io.driftline.bandit;

/** The arm chosen for a request, and the probability with which the policy chose it. */
public record Decision(String key, long time, String id, String arm, double probability) {}
