import { CHOICE, OF_FRAME, changed, given, go, link, linkToFrame, note, only, parameters, without } from "./address.js";
import { chooser, fill, make } from "./dom.js";
import { Pane } from "./pane.js";
import { PictureControls } from "./picture-controls.js";
import { ask } from "./server.js";
import { TrialForm } from "./trial-form.js";

const ADDRESS = ["of", "sample", "frame"];

/** One frame, and beside it the same frame in another case or with other settings. */
export class FrameView {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.bar = make("div", { className: "bar" });
    this.why = make("div", {});
    this.controls = new PictureControls();
    this.panes = make("div", { className: "panes" });
    this.trial = new TrialForm();
    this.element = make("div", { className: "frame" }, this.bar, this.why, this.controls.element, this.panes, this.trial.element);

    /** @type {PlaceInList | null} */
    this.place = null;
  }

  /** @returns {Promise<void>} */
  async show() {
    this.place = null;
    const place = /** @type {PlaceInList} */ (await ask("place", only([...CHOICE, ...ADDRESS])));
    this.place = place;
    this.showBar(place);
    const panes = await Promise.all(this.wanted().map(([heading, query]) => Pane.load(heading, query, this.controls)));
    const groups = this.run.groups.filter((group) => place.row?.groups.includes(group.number));
    fill(this.why, ...groups.map((group) => this.wordsOf(group)));
    fill(this.panes, ...panes.map((pane) => pane.element));
    this.panes.classList.toggle("two", panes.length > 1);
    panes[0].addFigures(this.run.measures, place.row);
    this.controls.show(panes.flatMap((pane) => pane.viewer ?? []));
    this.trial.element.hidden = panes[0].viewer === null;
    if (panes[0].viewer !== null) {
      this.trial.show(await ask("settings", only(ADDRESS)));
    }
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether it was used.
   */
  key(event) {
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.step(this.place?.previous),
      ArrowRight: () => this.step(this.place?.next),
      Escape: () => (location.hash = link(without(OF_FRAME), "frames")),
      ...this.controls.keys,
    };
    actions[event.key]?.();
    return event.key in actions;
  }

  /**
   * @param {FrameAddress | null | undefined} frame
   * @returns {void}
   */
  step(frame) {
    if (frame) {
      // Stepping fills no history, so Back leads to the list.
      const beside = given("beside") === this.run.cases[frame.case] ? given("of") : given("beside");
      note({ beside });
      location.replace(linkToFrame(this.run, frame));
    }
  }

  /** @returns {[string, URLSearchParams][]} The heading and the request of each pane. */
  wanted() {
    const changes = parameters().getAll("set");
    const own = this.run.cases.length > 1 ? `Case ${given("of") || this.run.cases[0]}` : "In the run";
    if (changes.length > 0) {
      return [[own, only(ADDRESS)], [`Solved again with ${changes.join(", ")}`, only([...ADDRESS, "set"])]];
    }

    const beside = given("beside");
    return beside === "" ? [[own, only(ADDRESS)]] : [[own, only(ADDRESS)], [`Case ${beside}`, changed(only(ADDRESS), { of: beside })]];
  }

  /**
   * @param {Group} group
   * @returns {HTMLElement}
   */
  wordsOf(group) {
    const href = link({ ...without([...CHOICE, ...OF_FRAME, "page"]), group: group.number }, "frames");
    const count = make("a", { href }, `One of ${group.count.toLocaleString("en")}`);
    return make("p", { className: "why" }, count, `. ${group.description} `, make("i", {}, `What would help: ${group.cure}`));
  }

  /**
   * @param {PlaceInList} place
   * @returns {void}
   */
  showBar({ place, total, previous, next }) {
    const position = place === null ? "not in the list" : `${(place + 1).toLocaleString("en")} of ${total.toLocaleString("en")}`;
    const others = this.run.cases.filter((name) => name !== (given("of") || this.run.cases[0]));

    /** @type {[string, string][]} */
    const choices = [["", "no other case"], ...others.map((name) => /** @type {[string, string]} */ ([name, name]))];
    fill(
      this.bar,
      make("a", { href: link(without(OF_FRAME), "frames"), title: "Escape" }, "‹ The list"),
      make("button", { disabled: previous === null, title: "Left arrow", onclick: () => this.step(previous) }, "← Previous"),
      make("span", { id: "place" }, position),
      make("button", { disabled: next === null, title: "Right arrow", onclick: () => this.step(next) }, "Next →"),
      others.length > 0 && chooser("Beside", choices, given("beside"), (name) => go({ beside: name, set: null })),
    );
  }
}
