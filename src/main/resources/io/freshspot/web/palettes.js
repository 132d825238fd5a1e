// The two ways to colour roads and areas. `level` gives the index into `colours` for the shape at an
// index of a picture's "roads" or "areas". Later colours are drawn over earlier ones.

/** From the least value to the most. Lightness rises too, so no two hues need telling apart. */
const VALUE_RAMP = ["#5a3da0", "#4f4fb4", "#4166c0", "#347ec4", "#2b95c2", "#2babbb", "#3cbfb0", "#6ad1a5"];
const NO_VALUE = "#4b566a";

export const BY_VALUE = {
  ramp: VALUE_RAMP,
  colours: [NO_VALUE, ...VALUE_RAMP],
  level(picture, kind, index) {
    const [value] = picture[kind][index];
    return value === null || !picture.most ? 0 : 1 + picture.steps.filter((step) => step <= value).length;
  },
  glow: () => 0,
};

/** Red, green and blue at even steps of freshness, from never told to just told. */
const FRESHNESS_STOPS = [[44, 56, 78], [31, 122, 133], [38, 184, 160], [96, 232, 178], [214, 255, 228]];
const FRESHNESS_LEVELS = 32;

const FRESHNESS_RAMP = Array.from({ length: FRESHNESS_LEVELS + 1 }, (_, level) => {
  const at = (level / FRESHNESS_LEVELS) * (FRESHNESS_STOPS.length - 1);
  const [below, above] = [FRESHNESS_STOPS[Math.floor(at)], FRESHNESS_STOPS[Math.ceil(at)]];
  return `rgb(${below.map((channel, i) => Math.round(channel + (at % 1) * (above[i] - channel)))})`;
});

export const BY_FRESHNESS = {
  ramp: FRESHNESS_RAMP,
  colours: FRESHNESS_RAMP,
  level(picture, kind, index) {
    const freshness = kind === "roads" ? picture.roadFreshness : picture.areaFreshness;
    return Math.ceil(freshness[index] * FRESHNESS_LEVELS);
  },
  /** From 0 to 1. */
  glow: (level) => (level / FRESHNESS_LEVELS) ** 2,
};
