// Numbers, times and settings in words.

/** Four digits, and a suffix such as K once they no longer reach the point. */
function fourDigits(options = {}) {
  const [plain, compact] = ["standard", "compact"].map(
    (notation) => new Intl.NumberFormat(undefined, { maximumSignificantDigits: 4, notation, ...options }),
  );
  return (number) => (number < 10_000 ? plain : compact).format(number);
}

const percent = new Intl.NumberFormat(undefined, {
  style: "percent",
  maximumFractionDigits: 1,
  roundingMode: "floor",
});

export const figure = fourDigits();

/** For what decays towards 0, where four digits would run to any length. */
export const amount = (number) => figure(Math.round(1000 * number) / 1000);

/** With as many digits as its neighbours in a column. */
export const increase = fourDigits({ minimumSignificantDigits: 4, signDisplay: "always" });

/** Rounded down, since it is a guarantee, but not for a last bit lost in a sum. */
export const share = (ratio) => percent.format(Math.min(1, ratio + 1e-9));

/** An estimate, which is never certain either way. */
export const likelihood = (chance) => percent.format(Math.min(99, Math.max(1, Math.round(100 * chance))) / 100);

/** How far a hotspot has got with her ask. */
export function progress({ walked, path }) {
  const roads = walked.length + path.length - 1;
  return roads === 0 ? "asked to check in" : `walked ${walked.length} of ${roads} ${roads === 1 ? "road" : "roads"}`;
}

/** What is left of a hotspot's path, such as "450 m along A Street and B Avenue"; nothing without names. */
export function walk({ meters, path }) {
  const named = path.slice(1).map(({ street }) => street).filter(Boolean);
  const names = [...new Set(named)];
  if (named.length > 0 && 2 * named.length < path.length - 1) {
    names.push("unnamed ways");
  }
  const listed = names.length > 3 ? [...names.slice(0, 2), `${names.length - 2} more`] : names;
  const streets = [listed.slice(0, -1).join(", "), listed.at(-1)].filter(Boolean).join(" and ");
  return streets && `${Math.round(meters)} m along ${streets}`;
}

export const sentence = (cause) => `${cause.charAt(0).toUpperCase()}${cause.slice(1)}.`;

/** The time of day if it is recent, and otherwise the date and the minute. */
export function moment(time) {
  const date = new Date(time);
  return Math.abs(Date.now() - date) < 12 * 3600_000
    ? date.toLocaleTimeString()
    : date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

export function duration(seconds) {
  const units = [["d", 86_400], ["h", 3600], ["min", 60], ["s", 1]];
  const [unit, size] = units.find(([, size]) => seconds % size === 0);
  return `${seconds / size} ${unit}`;
}

export function settings(region) {
  return [
    `k ${region.k}`,
    region.walkMeters > 0 ? `walks of ${region.walkMeters} m` : `${region.hops} ${region.hops === 1 ? "hop" : "hops"}`,
    region.nearbyMeters > 0 && `nearby ${region.nearbyMeters} m`,
    region.algorithm,
    `fresh for ${duration(region.freshSeconds)}`,
    region.clock === "MANUAL" ? "manual clock" : `every ${duration(region.everySeconds)}`,
    region.halfLifeSeconds > 0 && `half\u2011life ${duration(region.halfLifeSeconds)}`,
    region.askSeconds > 0 && `${duration(region.askSeconds)} to answer`,
    region.askSeconds > 0 && region.restSeconds > 0 && `rest ${duration(region.restSeconds)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}
