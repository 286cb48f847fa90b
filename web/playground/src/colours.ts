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
const RESULT = [176, 226, 219];

export function letter(source: number): string {
  return source < 26 ? String.fromCharCode(65 + source) : `#${source + 1}`;
}

/** The colour of what some sources cover, with so many coats of ink. It never gets darker than a few would make it. */
export function colour(sources: number[], coats = 1): string {
  const inks = sources.length === 0 ? [RESULT] : sources.map((source) => INKS[source % INKS.length]);
  const strength = coats * Math.min(1, 2.2 / inks.length);
  const channel = (at: number) => inks.reduce((light, ink) => light * (ink[at] / 255) ** strength, 255);
  return `rgb(${[0, 1, 2].map((at) => Math.round(channel(at)))})`;
}

/** A section has the colour of its face. Those that follow each other differ in shade. */
export function sectionColour(sources: number[], number: number): string {
  return colour(sources, 0.45 + 0.65 * ((0.618 * number) % 1));
}
