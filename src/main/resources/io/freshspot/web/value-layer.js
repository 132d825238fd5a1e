// Roads and areas coloured by value. One canvas with one stroke for each colour draws tens of
// thousands of roads in a frame, which an object for each road would not.

/** From the least value to the most. Lightness rises too, so no two hues need telling apart. */
export const RAMP = ["#5a3da0", "#4f4fb4", "#4166c0", "#347ec4", "#2b95c2", "#2babbb", "#3cbfb0", "#6ad1a5"];
const NO_VALUE = "#4b566a";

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

  /** Takes an answer of the roads route, or null for nothing. */
  show(picture) {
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
    const { roads, areas, summary } = this._picture;
    for (const [colour, path] of this._paths(areas).byColour) {
      pen.fillStyle = colour;
      pen.globalAlpha = summary ? 0.85 : 0.55;
      pen.fill(path);
      pen.strokeStyle = "#0d121b";
      pen.globalAlpha = summary ? 0.3 : 0.8;
      pen.stroke(path);
    }
    const { byColour, meanLength } = this._paths(roads);
    pen.globalAlpha = 1;
    pen.lineCap = "round";
    pen.lineWidth = areas.length > 0 ? 0.7 : Math.min(4, Math.max(0.8, meanLength / 13));
    for (const [colour, path] of byColour) {
      pen.strokeStyle = colour;
      pen.stroke(path);
    }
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

  /** Each shape is [value, lon, lat, lon, lat, …]. */
  _paths(shapes) {
    const map = this._map;
    const origin = map.getPixelOrigin();
    const byColour = new Map([NO_VALUE, ...RAMP].map((colour) => [colour, new Path2D()]));
    let length = 0;
    for (const shape of shapes) {
      const path = byColour.get(this._colour(shape[0]));
      const point = (i) => map.project([shape[i + 1], shape[i]]).subtract(origin);
      const start = point(1);
      path.moveTo(start.x, start.y);
      for (let i = 3; i < shape.length; i += 2) {
        const next = point(i);
        path.lineTo(next.x, next.y);
        length += next.distanceTo(start);
      }
      if (shape.length > 5) {
        path.lineTo(start.x, start.y);
      }
    }
    return { byColour, meanLength: length / Math.max(1, shapes.length) };
  },

  _colour(value) {
    const { steps, most } = this._picture;
    return value === null || !most ? NO_VALUE : RAMP[steps.filter((step) => step <= value).length];
  },
});
