import { given, note } from "./address.js";
import { chooser, fill, make } from "./dom.js";
import { OVERLAYS, overlaysOf } from "./overlays.js";
import { CURVES, greyScale, usualLevels } from "./stretch.js";

/** A zoom on a body shows at least this many pixels around it. */
const BODY_MARGIN_PX = 7;

/** The zoom that follows the body from frame to frame. */
const ON_BODY = "body";

/** A browser refuses an address that changes too often, as it would at each step of a drag. */
const NOTE_AFTER_MS = 150;

/**
 * @param {string} name
 * @param {number} count
 * @returns {number[] | null} Those of a parameter, if it has so many.
 */
function numbersOf(name, count) {
  const numbers = given(name).split("_").map(parseFloat);
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : null;
}

/** The zoom, the stretch and the overlays, which the pictures of a view share. */
export class PictureControls {
  constructor() {
    this.element = make("div", { className: "controls" });

    /** @type {import("./viewer.js").Viewer[]} */
    this.viewers = [];

    /** @type {Zoom | null} */
    this.zoom = null;

    /** @type {WeakMap<Pixels, [number, number]>} */
    this.usualLevels = new WeakMap();
    this.noting = 0;

    /** @type {Record<string, () => void>} */
    this.keys = {
      "+": () => this.zoomBy(2),
      "=": () => this.zoomBy(2),
      "-": () => this.zoomBy(0.5),
      f: () => this.set({ zoom: null }),
      b: () => this.set({ zoom: ON_BODY }),
      o: () => this.set({ hide: given("hide") === "" ? Object.keys(OVERLAYS).join("_") : null }),
      s: () => this.set({ stretch: Object.keys(CURVES)[(Object.keys(CURVES).indexOf(this.curve()) + 1) % Object.keys(CURVES).length] }),
    };
  }

  /**
   * @param {import("./viewer.js").Viewer[]} viewers
   * @returns {void}
   */
  show(viewers) {
    clearTimeout(this.noting);
    this.viewers = viewers;
    this.element.hidden = viewers.length === 0;
    if (viewers.length > 0) {
      this.showControls();
      const [x, y, scale] = numbersOf("zoom", 3) ?? [0, 0, 0];
      this.zoom = given("zoom") === ON_BODY ? this.onBody() : scale > 0 ? { x, y, scale } : null;
      this.redraw();
    }
  }

  /**
   * @param {Pixels} pixels
   * @returns {import("./viewer.js").Look}
   */
  look(pixels) {
    return { zoom: this.zoom, grey: greyScale(this.curve(), this.levels(pixels)), hidden: given("hide").split("_") };
  }

  /**
   * @param {Zoom} zoom
   * @returns {void}
   */
  zoomTo(zoom) {
    this.zoom = zoom;
    this.redraw();
    clearTimeout(this.noting);
    const text = [zoom.x.toFixed(1), zoom.y.toFixed(1), zoom.scale.toPrecision(3)].join("_");
    this.noting = setTimeout(() => this.element.isConnected && note({ zoom: text }), NOTE_AFTER_MS);
  }

  /**
   * @param {number} factor
   * @returns {void}
   */
  zoomBy(factor) {
    this.viewers.slice(0, 1).forEach((viewer) => this.zoomTo(viewer.zoomed(factor)));
  }

  /**
   * @param {import("./address.js").Changes} changes
   * @returns {void}
   */
  set(changes) {
    note(changes);
    this.show(this.viewers);
  }

  /** @returns {void} */
  redraw() {
    this.viewers.forEach((viewer) => viewer.draw());
  }

  /** @returns {boolean} The usual stretch would burn out a resolved body's surface. */
  hasLimb() {
    return this.viewers.some((viewer) => overlaysOf(viewer.frame).some((name) => name === "limb" || name === "tracks"));
  }

  /** @returns {string} */
  curve() {
    return Object.hasOwn(CURVES, given("stretch")) ? given("stretch") : this.hasLimb() ? "sqrt" : "asinh";
  }

  /**
   * @param {Pixels} pixels
   * @returns {[number, number]} Black and white.
   */
  levels(pixels) {
    const [black, white] = numbersOf("levels", 2) ?? [0, 0];
    const usual = this.usualLevels.get(pixels) ?? usualLevels(pixels, this.hasLimb());
    this.usualLevels.set(pixels, usual);
    return white > black ? [black, white] : usual;
  }

  /** @returns {Zoom | null} On the body that failed, or else the first. Null if no picture has one. */
  onBody() {
    const name = this.viewers.flatMap((viewer) => viewer.frame.bodies)[0]?.name;
    const marks = this.viewers.flatMap((viewer) => viewer.frame.bodies.filter((body) => body.name === name));
    const places = marks.flatMap((body) => [body.predicted, body.measured, body.truth, ...body.outline])
      .flatMap((one) => (one ? [one] : []));
    return places.length === 0 ? null : this.viewers[0].around(places, BODY_MARGIN_PX);
  }

  /** @returns {void} */
  showControls() {
    const hidden = given("hide").split("_").filter((name) => name !== "");
    const switches = [...new Set(this.viewers.flatMap((viewer) => overlaysOf(viewer.frame)))].map((name) => {
      const box = make("input", { type: "checkbox", name, checked: !hidden.includes(name) });
      box.onchange = () => this.set({ hide: (box.checked ? hidden.filter((other) => other !== name) : [...hidden, name]).join("_") });
      box.style.accentColor = OVERLAYS[name].colour;
      return make("label", {}, box, OVERLAYS[name].words);
    });
    const levels = this.levels(this.viewers[0].pixels).map((level, index) =>
      make("input", { type: "number", step: "any", name: ["black", "white"][index], value: `${Number(level.toPrecision(5))}` }));
    levels.forEach((field) => (field.onchange = () => this.set({ levels: levels.map((one) => one.value).join("_") })));

    /** @type {(text: string, key: string) => HTMLButtonElement} */
    const button = (text, key) => make("button", { title: `Key: ${key}`, onclick: this.keys[key] }, text);
    const curves = Object.keys(CURVES).map((name) => /** @type {[string, string]} */ ([name, name]));
    fill(
      this.element,
      make(
        "div",
        { className: "bar" },
        button("Fit", "f"),
        Object.assign(button("Body", "b"), { disabled: this.onBody() === null }),
        button("+", "+"),
        button("−", "-"),
        chooser("Stretch", curves, this.curve(), (name) => this.set({ stretch: name })),
        make("label", {}, "Black ", levels[0]),
        make("label", {}, "White ", levels[1]),
        make("button", { disabled: given("levels") === "", onclick: () => this.set({ levels: null }) }, "Auto"),
      ),
      make("div", { className: "bar" }, ...switches),
    );
  }
}
