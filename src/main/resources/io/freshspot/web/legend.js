// What the map's colours and lines mean, and the choice of colours in a region with memory.

import { BY_FRESHNESS, BY_VALUE } from "./palettes.js";
import { duration, figure } from "./text.js";

const byId = (id) => document.getElementById(id);

const hasMemory = (picture) => picture?.freshGain !== undefined;

export function onPickPalette(listener) {
  byId("palettes").addEventListener("change", listener);
}

export function paletteFor(picture) {
  return hasMemory(picture) && byId("by-freshness").checked ? BY_FRESHNESS : BY_VALUE;
}

function valueLabels({ areas, least, steps, most }) {
  return {
    "legend-title": areas.length > 0 ? "Mean road value" : "Road value",
    least: figure(least),
    middle: figure(steps[BY_VALUE.ramp.length / 2 - 1]),
    most: figure(most),
    "least-meaning": "better known",
    "most-meaning": "worth telling",
  };
}

function freshnessLabels({ areas }, { halfLifeSeconds }) {
  return {
    "legend-title": areas.length > 0 ? "Mean freshness of roads" : "Roads light up when told",
    least: "not told",
    middle: halfLifeSeconds > 0 ? `${duration(halfLifeSeconds)} ago` : "",
    most: "just now",
    "least-meaning": "",
    "most-meaning": "",
  };
}

/** Takes an answer of the roads route, or null for nothing, and the region's settings. */
export function showLegend(picture, region) {
  const hidden = !(hasMemory(picture) ? picture.bbox : picture?.most);
  byId("legend").hidden = hidden;
  if (hidden) {
    return;
  }
  const palette = paletteFor(picture);
  const labels = palette === BY_FRESHNESS ? freshnessLabels(picture, region) : valueLabels(picture);
  Object.entries(labels).forEach(([id, text]) => (byId(id).textContent = text));
  const steps = palette.ramp.map((colour, i) => `${colour} 0 ${(100 * (i + 1)) / palette.ramp.length}%`);
  byId("ramp").style.background = `linear-gradient(to right, ${steps})`;
  byId("palettes").hidden = !hasMemory(picture);
  byId("zoom-hint").hidden = !picture.summary;
}
