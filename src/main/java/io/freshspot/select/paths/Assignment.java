package io.freshspot.select.paths;

/** A user and her route: a hotspot, in the map's numbers. */
public record Assignment(String user, Route route) {}
