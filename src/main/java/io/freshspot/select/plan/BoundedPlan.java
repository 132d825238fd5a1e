package io.freshspot.select.plan;

/** A plan, and a gain that no plan exceeds. */
public record BoundedPlan(Plan plan, long bound) {}
