// The hotspots and their paths on the map.

import { figure, likelihood, progress, walk } from "./text.js";

/** Beyond so many, numbered pins would hide the map. */
const MOST_NUMBERED = 30;

const points = (waypoints) => waypoints.map(({ lat, lon }) => [lat, lon]);

/** A waypoint has the bends of the road that leads to it, which for the first lies behind. */
const course = ([first, ...rest]) => points([first, ...rest.flatMap((stop) => [...stop.shape, stop])]);

export class HotspotLayer {
  #map;
  #paths;
  /** By user, so that a hotspot who moves is seen to walk. */
  #markers = new Map();

  constructor(map) {
    this.#map = map;
    this.#paths = L.layerGroup().addTo(map);
    map.on("zoomstart", () => this.#markers.forEach((m) => m.getElement().classList.remove("walking")));
  }

  show(hotspots) {
    this.#showPaths(hotspots.filter(({ path }) => path.length > 1));
    const users = new Set(hotspots.map(({ user }) => user));
    for (const [user, marker] of this.#markers) {
      if (!users.has(user)) {
        marker.remove();
        this.#markers.delete(user);
      }
    }
    hotspots.forEach((hotspot, index) => this.#place(hotspot, index + 1));
  }

  /** Brings a hotspot into view, and names her. */
  point(user) {
    const marker = this.#markers.get(user);
    this.#markers.forEach((other) => other.closeTooltip());
    this.#map.panTo(marker.getLatLng());
    marker.openTooltip();
  }

  #showPaths(walkers) {
    const weight = walkers.length > MOST_NUMBERED ? 2.5 : 4.5;
    this.#paths.clearLayers();
    const asked = walkers.filter(({ ask }) => ask);
    const started = asked.filter(({ walked }) => walked.length > 0);
    this.#addLines("path", weight, walkers.filter(({ ask }) => !ask).map(({ path }) => path));
    this.#addLines("path walked", weight, started.map(({ walked, path }) => [...walked, path[0]]));
    this.#addLines("path ahead", weight, asked.map(({ path }) => path));
    for (const end of points(asked.map(({ path }) => path.at(-1)))) {
      L.circleMarker(end, { className: "goal", radius: weight, interactive: false }).addTo(this.#paths);
    }
  }

  #addLines(className, weight, paths) {
    if (paths.length > 0) {
      const lines = paths.map(course);
      L.polyline(lines, { className: "path-edge", weight: weight + 4, interactive: false }).addTo(this.#paths);
      L.polyline(lines, { className, weight, interactive: false }).addTo(this.#paths);
    }
  }

  #place(hotspot, rank) {
    const { user, gain, ask, chance, path: [{ lat, lon }] } = hotspot;
    let marker = this.#markers.get(user);
    if (marker) {
      marker.getElement().classList.add("walking");
    } else {
      // Leaflet reads a string as HTML, so it is given only elements.
      const icon = L.divIcon({ html: document.createElement("span"), className: "hotspot", iconSize: [22, 22] });
      marker = L.marker([lat, lon], { icon, keyboard: false })
        .bindTooltip(document.createElement("span"), { direction: "top", offset: [0, -10] })
        .addTo(this.#map);
      this.#markers.set(user, marker);
    }
    const pin = marker.getElement().firstChild;
    pin.className = rank > MOST_NUMBERED ? "pin plain" : "pin";
    pin.textContent = rank > MOST_NUMBERED ? "" : rank;
    pin.classList.toggle("asked", Boolean(ask));
    pin.style.setProperty("--chance", chance);
    const state = ask ? ` · ${progress(hotspot)} · chance ${likelihood(chance)}` : "";
    marker.getTooltip().getContent().textContent = [`${user} adds ${figure(gain)}${state}`, walk(hotspot)]
      .filter(Boolean)
      .join(" · ");
    marker.setLatLng([lat, lon]).setZIndexOffset(-100 * rank + 200_000);
  }
}
