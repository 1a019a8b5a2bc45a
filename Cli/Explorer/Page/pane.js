import { make } from "./dom.js";
import { ask, pixelsOf } from "./server.js";
import { Viewer } from "./viewer.js";

/** One frame's picture, and its account stage by stage. */
export class Pane {
  /** @param {string} heading */
  constructor(heading) {
    this.heading = make("h2", {}, heading);
    this.picture = make("div", { className: "picture" });
    this.account = make("div", { className: "account" });
    this.element = make("section", { className: "pane" }, this.heading, this.picture, this.account);

    /** @type {Viewer | null} Null if the frame has no pixels. */
    this.viewer = null;
  }

  /**
   * A frame that cannot be had gives a pane with the reason, so that the other pane and the list can still be used.
   * @param {string} heading
   * @param {URLSearchParams} query
   * @param {import("./picture-controls.js").PictureControls} controls
   * @returns {Promise<Pane>}
   */
  static async load(heading, query, controls) {
    const pane = new Pane(heading);
    try {
      const frame = /** @type {Frame} */ (await ask("frame", query));
      const pixels = await pixelsOf(frame, query);
      pane.describe(frame);
      if (pixels !== null) {
        pane.viewer = new Viewer(frame, pixels, () => controls.look(pixels), (zoom) => controls.zoomTo(zoom));
        pane.picture.append(pane.viewer.canvas, pane.viewer.readout);
      }
    } catch (problem) {
      pane.account.append(make("p", { className: "warning" }, problem instanceof Error ? problem.message : `${problem}`));
    }

    return pane;
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  describe({ title, hasFailed, warnings, stages }) {
    this.heading.append(make("span", { className: hasFailed ? "badge failed" : "badge" }, hasFailed ? "failed" : "ok"));
    this.account.append(
      make("h3", {}, title),
      ...warnings.map((text) => make("p", { className: "warning" }, text)),
      make("dl", { className: "stages" }, ...stages.flatMap(({ stage, text }) => [make("dt", {}, stage), make("dd", {}, text)])),
    );
  }

  /**
   * @param {Measure[]} measures
   * @param {Row | null} row
   * @returns {void}
   */
  addFigures(measures, row) {
    const figures = measures.map((measure, index) => ({ measure, value: row?.figures[index] ?? null }));
    const known = figures.filter(({ value }) => value !== null);
    const entries = known.map(({ measure, value }) =>
      make("div", { title: measure.name }, make("dt", {}, measure.label), make("dd", {}, `${value}`)));
    this.account.append(make("dl", { className: "figures" }, ...entries));
  }
}
