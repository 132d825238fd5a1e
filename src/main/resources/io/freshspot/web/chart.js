// Gain against its upper bound over time. With memory: the baseline, which then grows, and the
// gain on top of it.

import { figure, moment } from "./text.js";

const MARGIN = { top: 8, right: 5, bottom: 20, left: 38 };

/** About three round values that enclose the range. */
function ticks(least, most) {
  const span = Math.max(most - least, most / 50) || 1;
  const power = 10 ** Math.floor(Math.log10(span / 3));
  const step = [1, 2, 5, 10].map((m) => m * power).find((size) => size >= span / 3);
  const first = Math.floor(least / step);
  const count = Math.max(1, Math.ceil(most / step) - first);
  return Array.from({ length: count + 1 }, (_, i) => (first + i) * step);
}

export class Chart {
  #svg;
  #points = [];
  #withBaseline = false;

  constructor(svg) {
    this.#svg = svg;
    new ResizeObserver(() => this.#draw()).observe(svg);
  }

  show(history, withBaseline) {
    this.#withBaseline = withBaseline;
    // A region starts empty, and that gain of 0 would flatten all that follows.
    const start = Math.max(0, history.findIndex(({ users }) => users > 0));
    this.#points = history
      .slice(start)
      .map((figures) => ({
        time: Date.parse(figures.time),
        known: figures.baseline,
        welfare: figures.welfare,
        gain: figures.welfare - figures.baseline,
        bound: figures.upperBound - figures.baseline,
      }))
      // A manual clock may have been set back.
      .sort((a, b) => a.time - b.time);
    this.#draw();
  }

  #draw() {
    const points = this.#points;
    const { width, height } = this.#svg.getBoundingClientRect();
    this.#svg.replaceChildren();
    if (points.length === 0) {
      this.#add("text", { x: width / 2, y: height / 2, "text-anchor": "middle" }, "No selection yet");
      return;
    }
    const [left, right] = [MARGIN.left, width - MARGIN.right];
    const [top, bottom] = [MARGIN.top, height - MARGIN.bottom];
    const [first, last] = [points[0], points.at(-1)];
    const [lower, upper] = this.#withBaseline ? ["known", "welfare"] : ["gain", "bound"];
    const levels = ticks(
      Math.max(0, Math.min(...points.map((point) => point[lower]))),
      Math.max(...points.map((point) => point[upper])),
    );
    const x = (time) =>
      right - (last.time > first.time ? ((right - left) * (last.time - time)) / (last.time - first.time) : 0);
    const y = (value) => bottom - ((bottom - top) * (value - levels[0])) / (levels.at(-1) - levels[0]);

    for (const level of levels) {
      this.#add("line", { x1: left, x2: right, y1: y(level), y2: y(level) });
      this.#add("text", { x: left - 6, y: y(level) + 4, "text-anchor": "end" }, figure(level));
    }
    if (last.time > first.time) {
      this.#add("text", { x: left, y: height - 3 }, moment(first.time));
    }
    this.#add("text", { x: right, y: height - 3, "text-anchor": "end" }, moment(last.time));
    // In steps, because a selection holds until the next one.
    const line = (series) =>
      `M${left},${y(first[series])}${points.map((point) => `H${x(point.time)}V${y(point[series])}`).join("")}`;
    if (this.#withBaseline) {
      this.#add("path", { class: "known-area", d: `${line("known")}V${bottom}H${left}Z` });
    }
    for (const series of [lower, upper]) {
      this.#add("path", { class: series, d: line(series) });
    }
    this.#add("circle", { class: lower, cx: right, cy: y(last[lower]), r: 3.5 });
  }

  #add(tag, attributes, text = "") {
    const element = document.createElementNS(this.#svg.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text;
    this.#svg.append(element);
  }
}
