// The hotspots and their paths on the map.

import { figure } from "./text.js";

/** Beyond so many, numbered pins would hide the map. */
const MOST_NUMBERED = 30;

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
    const lines = walkers.map(({ path }) => path.map(({ lat, lon }) => [lat, lon]));
    const weight = walkers.length > MOST_NUMBERED ? 2.5 : 4.5;
    this.#paths.clearLayers();
    if (lines.length > 0) {
      L.polyline(lines, { className: "path-edge", weight: weight + 4, interactive: false }).addTo(this.#paths);
      L.polyline(lines, { className: "path", weight, interactive: false }).addTo(this.#paths);
    }
  }

  #place({ user, gain, path: [{ lat, lon }] }, rank) {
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
    marker.getTooltip().getContent().textContent = `${user} adds ${figure(gain)}`;
    marker.setLatLng([lat, lon]).setZIndexOffset(-100 * rank + 200_000);
  }
}
