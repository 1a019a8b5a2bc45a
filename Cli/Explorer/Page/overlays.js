// The marks on a frame. They have the shapes and the colours of those that vbn inspect draws.

/** By their names in the address. */
export const OVERLAYS = {
  stars: { words: "matched stars", colour: "#3ddc84", shape: "M8 0a8 8 0 1 0 0 .01" },
  spikes: { words: "spikes", colour: "#ffd54a", shape: "M-7 -7h14v14h-14z" },
  rejected: { words: "unidentified", colour: "#ff6b5e", shape: "M0 -10l10 10l-10 10l-10 -10z" },
  predicted: { words: "prediction and 3σ", colour: "#35b8ff", shape: "M-7 -7l14 14m0 -14l-14 14" },
  measured: { words: "measured", colour: "#ff9d2e", shape: "M13 0a13 13 0 1 0 0 .01" },
  truth: { words: "truth", colour: "#ff4fd8", shape: "M-10 0h20m-10 -10v20" },
  limb: { words: "fit, residuals × 100 (shape × 10)", colour: "#3ddc84", shape: "M1.2 0a1.2 1.2 0 1 0 0 .01" },
  tracks: { words: "features and their tracks", colour: "#7df9ff", shape: "M3.5 0a3.5 3.5 0 1 0 0 .01" },
  names: { words: "names", colour: "#e8ecf1", shape: "" },
};

/** @typedef {keyof typeof OVERLAYS} Overlay */

/** More marks of one kind would hide the image, so the brightest in view are drawn. */
const MOST_MARKS = 300;
const NAMED_STARS = 8;

/** The room that a name takes, in the page's pixels. */
const [NAME_WIDTH, NAME_HEIGHT] = [125, 14];

/**
 * @param {Frame} frame
 * @returns {Overlay[]} Those that it has anything for.
 */
export function overlaysOf({ stars, spikes, rejected, bodies }) {
  /** @type {Record<Overlay, boolean>} */
  const has = {
    stars: stars.length > 0,
    spikes: spikes.length > 0,
    rejected: rejected.length > 0,
    predicted: bodies.some((body) => body.predicted !== null),
    measured: bodies.some((body) => body.measured !== null),
    truth: bodies.some((body) => body.truth !== null),
    limb: bodies.some((body) => body.limb.length > 0),
    tracks: bodies.some((body) => body.tracks.length > 0),
    names: true,
  };
  return /** @type {Overlay[]} */ (Object.keys(has)).filter((name) => has[name]);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Frame} frame
 * @param {(pixel: Place) => Place} place On the canvas.
 * @param {string[]} hidden
 * @returns {void}
 */
export function drawOverlays(context, frame, place, hidden) {
  const { clientWidth: width, clientHeight: height } = context.canvas;

  /** @type {(pixel: Place) => boolean} */
  const isInView = (pixel) => place(pixel).every((at, axis) => at > -20 && at < [width, height][axis] + 20);

  /** @type {(overlay: Overlay, pixels: (Place | null)[], colour?: string) => void} */
  const mark = (overlay, pixels, colour = OVERLAYS[overlay].colour) => {
    const shape = new Path2D(OVERLAYS[overlay].shape);
    const path = new Path2D();
    const shown = hidden.includes(overlay) ? [] : pixels.flatMap((pixel) => (pixel !== null && isInView(pixel) ? [pixel] : []));
    shown.slice(0, MOST_MARKS).forEach((pixel) => path.addPath(shape, new DOMMatrix().translate(...place(pixel))));
    context.strokeStyle = colour;
    context.stroke(path);
  };

  /** @type {(overlay: Overlay, pixels: Place[], colour?: string) => void} */
  const line = (overlay, pixels, colour = OVERLAYS[overlay].colour) => {
    context.strokeStyle = colour;
    context.stroke(new Path2D(hidden.includes(overlay) || pixels.length === 0 ? "" : `M${pixels.map(place).join("L")}`));
  };

  /** @type {(text: string, at: Place, colour: string) => void} */
  const write = (text, [x, y], colour) => {
    context.fillStyle = colour;
    const isLeftOfMark = x > width - NAME_WIDTH;
    context.textAlign = isLeftOfMark ? "right" : "left";
    context.fillText(hidden.includes("names") ? "" : text, x + (isLeftOfMark ? -16 : 16), y);
  };

  // The shadow keeps a mark visible on a saturated planet.
  context.shadowColor = "#000";
  context.shadowBlur = 3;
  context.lineWidth = 1.5;
  context.textBaseline = "middle";
  mark("stars", frame.stars.map((star) => star.at));
  mark("spikes", frame.spikes.filter((spike) => frame.bodies.every((body) => `${body.measured}` !== `${spike}`)));
  mark("rejected", frame.rejected);

  /** @type {Place[]} */
  const named = [];
  for (const star of frame.stars.filter((one) => isInView(one.at) && !hidden.includes("stars")).slice(0, NAMED_STARS)) {
    const [x, y] = place(star.at);
    if (named.every(([otherX, otherY]) => Math.abs(x - otherX) > NAME_WIDTH || Math.abs(y - otherY) > NAME_HEIGHT)) {
      named.push([x, y]);
      write(`${star.hip > 0 ? `HIP ${star.hip}, ` : ""}V ${star.magnitude.toFixed(1)}`, [x, y], OVERLAYS.stars.colour);
    }
  }

  for (const body of frame.bodies) {
    line("predicted", body.ellipse);
    mark("limb", body.outline, OVERLAYS.measured.colour);
    mark("limb", body.limb.filter((point) => !point.isUsed).map((point) => point.at), OVERLAYS.rejected.colour);
    for (const { at, outward, residualPx } of body.limb.filter((point) => point.isUsed)) {
      const drawnPx = body.residualScale * residualPx;
      line("limb", [at, [at[0] + drawnPx * outward[0], at[1] + drawnPx * outward[1]]]);
    }

    for (const { from, to, isUsed } of body.tracks) {
      const colour = OVERLAYS[isUsed ? "tracks" : "rejected"].colour;
      line("tracks", [from, to], `${colour}88`);
      mark("tracks", [to], colour);
    }

    mark("predicted", [body.predicted]);
    mark("measured", [body.measured]);
    mark("truth", [body.truth]);
    const at = body.truth ?? body.measured ?? body.predicted;
    if (at !== null) {
      write(body.name, place(at), OVERLAYS[body.truth === null ? "measured" : "truth"].colour);
    }
  }

  if (frame.compass !== null && !hidden.includes("names")) {
    drawCompass(context, frame.compass, [width - 46, height - 46]);
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {{ north: Place, east: Place }} compass
 * @param {Place} origin
 * @returns {void}
 */
function drawCompass(context, { north, east }, [x, y]) {
  context.strokeStyle = context.fillStyle = OVERLAYS.names.colour;
  context.textAlign = "center";
  for (const [letter, [right, down]] of Object.entries({ N: north, E: east })) {
    context.stroke(new Path2D(`M${x} ${y}l${26 * right} ${26 * down}`));
    context.fillText(letter, x + 35 * right, y + 35 * down);
  }
}
