// Roads and areas coloured by value or by freshness. One canvas with one stroke for each colour
// draws tens of thousands of roads in a frame, which an object for each road would not.

/** How far the canvas reaches past each side of the view, as a share of the view. */
export const OVERHANG = 0.15;

export const ValueLayer = L.Layer.extend({
  onAdd(map) {
    this._canvas = L.DomUtil.create("canvas", "values leaflet-zoom-animated", map.createPane("values"));
    map.getPane("values").style.zIndex = 300;
  },

  getEvents() {
    return { moveend: this._draw, resize: this._draw, zoomanim: this._stretch, zoom: this._stretch };
  },

  /** Takes an answer of the roads route, or null for nothing, and one of palettes.js. */
  show(picture, palette) {
    this._palette = palette;
    this._picture = picture;
    this._draw();
  },

  /** Scales the last drawing along with a zoom that is under way. */
  _stretch({ zoom = this._map.getZoom(), center = this._map.getCenter() }) {
    const map = this._map;
    if (this._corner) {
      const middle = map.containerPointToLayerPoint(map.getSize().divideBy(2));
      const offset = map.project(this._corner, zoom).subtract(map.project(center, zoom)).add(middle);
      L.DomUtil.setTransform(this._canvas, offset, map.getZoomScale(zoom, this._zoom));
    }
  },

  _draw() {
    const pen = this._blankSheet();
    if (!this._picture) {
      return;
    }
    const { areas, summary } = this._picture;
    const { colours, glow } = this._palette;
    for (const [level, path] of this._paths("areas").byLevel.entries()) {
      pen.fillStyle = colours[level];
      pen.globalAlpha = summary ? 0.85 : 0.55 + 0.35 * glow(level);
      pen.fill(path);
      pen.strokeStyle = "#0d121b";
      pen.globalAlpha = summary ? 0.3 : 0.8;
      pen.stroke(path);
    }
    const { byLevel, meanLength } = this._paths("roads");
    const width = areas.length > 0 ? 0.7 : Math.min(4, Math.max(0.8, meanLength / 13));
    const stroke = (level, widths, opacity) => {
      pen.strokeStyle = colours[level];
      pen.lineWidth = width * widths;
      pen.globalAlpha = opacity;
      pen.stroke(byLevel[level]);
    };
    const levels = [...byLevel.keys()];
    pen.lineCap = "round";
    // Wide, faint strokes, because a blur costs far more.
    for (const level of levels.filter(glow)) {
      stroke(level, 8, 0.07 * glow(level));
      stroke(level, 4, 0.16 * glow(level));
    }
    levels.forEach((level) => stroke(level, 1 + 0.4 * glow(level), 1));
  },

  /** Lays an empty canvas over the view, and gives a pen that draws in the map's layer points. */
  _blankSheet() {
    const map = this._map;
    const canvas = this._canvas;
    const size = map.getSize().multiplyBy(1 + 2 * OVERHANG).round();
    const corner = map.containerPointToLayerPoint(map.getSize().multiplyBy(-OVERHANG)).round();
    this._corner = map.layerPointToLatLng(corner);
    this._zoom = map.getZoom();
    L.DomUtil.setPosition(canvas, corner);
    canvas.style.width = `${size.x}px`;
    canvas.style.height = `${size.y}px`;
    canvas.width = size.x * devicePixelRatio;
    canvas.height = size.y * devicePixelRatio;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(-corner.x, -corner.y);
    return pen;
  },

  /** The picture's "roads" or "areas". Each shape is [value, lon, lat, lon, lat, …]. */
  _paths(kind) {
    const shapes = this._picture[kind];
    const map = this._map;
    const origin = map.getPixelOrigin();
    const byLevel = this._palette.colours.map(() => new Path2D());
    let length = 0;
    for (const [index, ends] of shapes.entries()) {
      const bends = kind === "roads" && this._picture.roadShapes?.[index];
      const shape = bends?.length ? ends.slice(0, 3).concat(bends, ends.slice(3)) : ends;
      const path = byLevel[this._palette.level(this._picture, kind, index)];
      const point = (i) => map.project([shape[i + 1], shape[i]]).subtract(origin);
      const start = point(1);
      path.moveTo(start.x, start.y);
      for (let i = 3; i < shape.length; i += 2) {
        const next = point(i);
        path.lineTo(next.x, next.y);
      }
      length += point(shape.length - 2).distanceTo(start);
      if (kind === "areas") {
        path.lineTo(start.x, start.y);
      }
    }
    return { byLevel, meanLength: length / Math.max(1, shapes.length) };
  },
});
