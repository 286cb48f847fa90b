/** Each source has a letter and an ink. Where sources overlap, their inks do. */

const INKS = [
  [140, 200, 250],
  [255, 216, 120],
  [250, 160, 180],
  [150, 225, 185],
  [200, 175, 250],
  [255, 180, 130],
];

/** The fill of an operation's result. */
const RESULT = "rgb(132,205,196)";

export function letter(source: number): string {
  return source < 26 ? String.fromCharCode(65 + source) : `#${source + 1}`;
}

/** The colour of what some sources cover, with so many coats of ink. It never gets darker than a few would make it. */
export function colour(sources: number[], coats = 1): string {
  if (sources.length === 0) return RESULT;
  const strength = coats * Math.min(1, 2.2 / sources.length);
  const channel = (at: number) => sources.reduce((light, n) => light * (INKS[n % INKS.length][at] / 255) ** strength, 255);
  return `rgb(${[0, 1, 2].map((at) => Math.round(channel(at)))})`;
}

/** Sections that follow each other are far apart in hue. */
export function sectionColour(number: number): string {
  return `hsl(${(200 + 137.5 * number) % 360} 62% 80%)`;
}
