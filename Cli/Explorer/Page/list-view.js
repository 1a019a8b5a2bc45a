import { CHOICE, changed, given, go, link, linkToFrame, only, without } from "./address.js";
import { chooser, counted, fill, make } from "./dom.js";
import { ScatterPlot } from "./scatter-plot.js";
import { ask } from "./server.js";

/** The first of these that a run has is plotted, until the user chooses. */
const USUAL_Y = ["error_px", "residual_px", "star_rms_arcsec", "stars_found", "frame"];

/**
 * Frames that failed in these ways have no error to plot, so the plot opens on a figure that they do have.
 * @type {Record<string, string>}
 */
const Y_BY_CAUSE = { too_few_stars: "stars_found", no_match: "stars_found", beacon_missed: "snr", beacon_rejected: "residual_px" };

/** The groups of failures, and a plot and a table of the frames that pass the filters. */
export class ListView {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.groups = make("nav", { className: "groups", ariaLabel: "Groups of failures" });
    this.filters = make("form", { className: "bar" });
    this.axes = make("div", { className: "bar" });
    this.plot = new ScatterPlot((frame) => (location.hash = linkToFrame(run, frame)));
    this.pager = make("div", { className: "bar" });
    this.table = make("table", { className: "frames" });
    const warnings = run.warnings.map((text) => make("p", { className: "warning" }, text));
    const scroller = make("div", { className: "scroll" }, this.table);
    const frames = make("section", {}, ...warnings, this.filters, this.axes, this.plot.element, this.pager, scroller);
    this.element = make("div", { className: "list" }, this.groups, frames);

    /** @type {Measure[]} */
    this.axisChoices = [
      { name: "frame", label: "Frame", linearBelow: 0, isListed: false },
      ...(run.isCampaign ? [{ name: "sample", label: "Sample", linearBelow: 0, isListed: false }] : []),
      ...run.measures,
    ];
  }

  /** @returns {Promise<void>} */
  async show() {
    const x = this.axis("x", this.run.isCampaign ? ["days", "frame"] : ["frame"]);
    const largestFirst = [...this.run.groups].sort((one, other) => other.count - one.count);
    const group = largestFirst.find((one) => `${one.number}` === given("group")) ?? largestFirst[0];
    const y = this.axis("y", [Y_BY_CAUSE[group?.cause], ...USUAL_Y]);
    this.showGroups();
    this.showFilters();

    /** @type {[Page, Plot]} */
    const [page, plot] = await Promise.all([
      ask("frames", only([...CHOICE, "page"])),
      ask("plot", changed(only(CHOICE), { x: x.name, y: y.name })),
    ]);
    this.showAxes(x, y, page.total - plot.frames);
    this.plot.show(plot, x, y);
    this.showPager(page);
    this.showTable(page);
  }

  /**
   * The arrows move through the rows, and Enter opens one.
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether it was used.
   */
  key(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const links = [...this.table.querySelectorAll("a")].filter((one) => one.closest("tbody") !== null);
    if (step !== undefined) {
      links[links.findIndex((one) => one === document.activeElement) + step]?.focus();
    }

    return step !== undefined;
  }

  /**
   * @param {string} name Of its parameter.
   * @param {string[]} usual
   * @returns {Measure}
   */
  axis(name, usual) {
    return [given(name), ...usual].flatMap((wanted) => this.axisChoices.filter((measure) => measure.name === wanted))[0];
  }

  /** @returns {void} */
  showGroups() {
    const ofCase = this.run.groups.filter((group) => ["", this.run.cases[group.case]].includes(given("case")));
    const entries = ofCase.map((group) => {
      const isChosen = given("group") === `${group.number}`;
      const href = link({ ...without(["outcome", "body", "where", "page"]), group: isChosen ? null : group.number });
      const whose = this.run.cases.length > 1 ? ` · ${this.run.cases[group.case]}` : "";
      return make(
        "a",
        { href, className: isChosen ? "chosen" : "" },
        make("b", {}, `${group.count.toLocaleString("en")} · ${group.title}${whose}`),
        make("span", {}, group.description),
        isChosen && make("i", {}, `What would help: ${group.cure}`),
      );
    });
    const scrolled = this.groups.scrollTop;
    fill(this.groups, make("h2", {}, "Why frames failed"), ...entries, entries.length === 0 && make("p", {}, "No frame failed."));
    this.groups.scrollTop = scrolled;
  }

  /** @returns {void} */
  showFilters() {
    /** @type {(names: string[]) => [string, string][]} */
    const anyOf = (names) => [["", "any"], ...names.map((name) => /** @type {[string, string]} */ ([name, name]))];

    /** @type {(name: string) => (value: string) => void} */
    const set = (name) => (value) => go({ [name]: value, page: null, ...(name === "case" ? { group: null } : {}) });
    const causes = [...new Map(this.run.groups.map((group) => [group.cause, group.title.toLowerCase()]))];
    const placeholder = this.run.isCampaign ? "snr < 10, edge_px < 3" : "stars_found < 10, or a file's name";
    const where = make("input", { name: "where", type: "search", value: given("where"), placeholder });
    this.filters.onsubmit = (event) => {
      event.preventDefault();
      set("where")(where.value.trim());
    };
    fill(
      this.filters,
      this.run.cases.length > 1 && chooser("Case", anyOf(this.run.cases), given("case"), set("case")),
      chooser("Outcome", [...anyOf(["ok", "failed"]), ...causes], given("outcome"), set("outcome")),
      this.run.bodies.length > 0 && chooser("Body", anyOf(this.run.bodies), given("body"), set("body")),
      make("label", { className: "wide" }, "Where ", where),
      make("button", {}, "Filter"),
      make("a", { href: link(without([...CHOICE, "page"])) }, "Show all"),
    );
  }

  /**
   * @param {Measure} x
   * @param {Measure} y
   * @param {number} unplotted
   * @returns {void}
   */
  showAxes(x, y, unplotted) {
    /** @type {[string, string][]} */
    const choices = this.axisChoices.map((measure) => [measure.name, measure.label]);
    const lacking = unplotted > 0 ? ` Not drawn: ${counted(unplotted, "frame")} without these figures.` : "";
    fill(
      this.axes,
      chooser("Plot", choices, y.name, (name) => go({ y: name })),
      chooser("against", choices, x.name, (name) => go({ x: name })),
      make("span", { className: "hint" }, `Red crosses failed. Click a point to open it.${lacking}`),
    );
  }

  /**
   * @param {Page} page
   * @returns {void}
   */
  showPager(page) {
    /** @type {(text: string, number: number) => HTMLButtonElement} */
    const turn = (text, number) =>
      make("button", { disabled: number < 0 || number >= page.pages, onclick: () => go({ page: number }) }, text);
    fill(
      this.pager,
      make("b", { id: "total" }, `${counted(page.total, "frame")}, ${page.failed.toLocaleString("en")} failed`),
      turn("Previous", page.page - 1),
      make("span", {}, `page ${(page.page + 1).toLocaleString("en")} of ${page.pages.toLocaleString("en")}`),
      turn("Next", page.page + 1),
    );
  }

  /**
   * @param {Page} page
   * @returns {void}
   */
  showTable(page) {
    const { cases, isCampaign, measures } = this.run;
    const used = [given("sort"), given("x"), given("y"), ...given("where").split(/[^\w.]+/)];
    const shown = measures.flatMap((measure, index) => (measure.isListed || used.includes(measure.name) ? [index] : []));

    /** @type {(name: string, title: string) => HTMLElement} */
    const heading = (name, title) => {
      const order = given("sort") !== name ? "" : given("order") || "up";
      const href = link({ sort: name, order: order === "up" ? "down" : null, page: null });
      return make("th", { title }, make("a", { href }, name + ({ up: " ▲", down: " ▼" }[order] ?? "")));
    };

    /** @type {(row: Row) => HTMLElement} */
    const line = (row) => {
      const href = linkToFrame(this.run, row.address);
      return make(
        "tr",
        { className: row.outcome === "ok" ? "" : "failed", onclick: () => (location.hash = href) },
        cases.length > 1 && make("td", {}, cases[row.address.case]),
        isCampaign && make("td", {}, `${row.address.sample}`),
        make("td", {}, make("a", { href }, row.file ?? `${row.address.frame}`)),
        make("td", {}, row.reason || "ok"),
        make("td", {}, row.body),
        ...shown.map((index) => make("td", { className: "number" }, `${row.figures[index] ?? ""}`)),
      );
    };
    const head = make(
      "tr",
      {},
      cases.length > 1 && heading("case", "Case"),
      isCampaign && heading("sample", "Sample"),
      heading("frame", "Frame"),
      heading("outcome", "Outcome"),
      heading("body", "Body"),
      ...shown.map((index) => Object.assign(heading(measures[index].name, measures[index].label), { className: "number" })),
    );
    fill(this.table, make("thead", {}, head), make("tbody", {}, ...page.rows.map(line)));
  }
}
