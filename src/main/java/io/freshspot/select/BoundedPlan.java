package io.freshspot.select;

/** A plan, and a gain that no plan exceeds. */
record BoundedPlan(Plan plan, long bound) {}
