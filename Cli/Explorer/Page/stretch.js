// From a pixel's value to its grey.

/** @type {Record<string, (share: number) => number>} Each takes a share of the way from black to white. */
export const CURVES = {
  asinh: (share) => Math.asinh(30 * share) / Math.asinh(30),
  linear: (share) => share,
  sqrt: Math.sqrt,
  log: (share) => Math.log1p(1000 * share) / Math.log1p(1000),
};

const SAMPLED_PIXELS = 20000;

/** Shares of the way from black to white are looked up in this many steps. */
const STEPS = 4096;

/**
 * Levels that show the faint stars, or else the whole range, as a resolved body needs.
 * @param {Pixels} pixels
 * @param {boolean} isWhole
 * @returns {[number, number]} Black and white.
 */
export function usualLevels({ values }, isWhole) {
  // An odd stride, so that the sample is not one column.
  const stride = Math.floor(values.length / SAMPLED_PIXELS) | 1;
  const sample = Float64Array.from({ length: Math.floor(values.length / stride) }, (_, index) => values[index * stride])
    .filter(Number.isFinite)
    .sort();
  let highest = -Infinity;
  for (const value of values) {
    highest = value > highest ? value : highest;
  }

  const [dark, low, median] = [0.02, 0.16, 0.5].map((share) => sample[Math.floor(share * sample.length)] ?? 0);
  const noise = Math.max(median - low, values instanceof Uint16Array ? 0.5 : Number.MIN_VALUE);
  const black = isWhole ? dark : median - noise;
  const white = isWhole ? highest : Math.min(highest, black + 180 * noise);
  return [black, Math.max(white, black + 6 * noise)];
}

/**
 * @param {string} curve
 * @param {[number, number]} levels
 * @returns {(value: number) => number} From 0 to 255.
 */
export function greyScale(curve, [black, white]) {
  const greys = Uint8Array.from({ length: STEPS + 1 }, (_, step) => Math.round(255 * CURVES[curve](step / STEPS)));
  const stepsPerUnit = STEPS / (white - black);
  return (value) => greys[Math.max(0, Math.min(STEPS, (value - black) * stepsPerUnit)) | 0];
}
