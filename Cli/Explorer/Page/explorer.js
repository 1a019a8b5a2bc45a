import { viewName } from "./address.js";
import { counted, fill } from "./dom.js";
import { FrameView } from "./frame-view.js";
import { ListView } from "./list-view.js";
import { ask } from "./server.js";

/**
 * @param {string} selector
 * @returns {HTMLElement}
 */
function part(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/**
 * @param {unknown} problem Null for none.
 * @returns {void}
 */
function report(problem) {
  part("#problem").hidden = problem === null;
  part("#problem").textContent = problem instanceof Error ? problem.message : "";
}

/** @returns {Promise<void>} */
async function start() {
  /** @type {Run} */
  const run = await ask("run");
  document.title = `${run.name}: vbn view`;
  part("#home").textContent = run.name;
  const failures = run.groups.reduce((sum, group) => sum + group.count, 0);
  part("#about").textContent = `${counted(run.frames, "frame")}, ${counted(failures, "failure")}`;

  /** @type {Record<string, View>} */
  const views = { frames: new ListView(run), frame: new FrameView(run) };
  let isShowing = false;

  // Addresses that pass while one is being shown are skipped, so a key that is held down does not queue up frames.
  /** @returns {Promise<void>} */
  async function show() {
    if (isShowing) {
      return;
    }

    isShowing = true;
    part("#busy").textContent = "Working…";
    for (let shown = null; shown !== changes; ) {
      shown = changes;
      const view = views[viewName()];
      if (!view.element.isConnected) {
        fill(part("main"), view.element);
        scrollTo(0, 0);
      }

      await view.show().then(() => report(null), report);
    }

    part("#busy").textContent = "";
    isShowing = false;
  }

  let changes = 0;
  addEventListener("hashchange", () => {
    changes++;
    show();
  });
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLElement && event.target.matches("select, input:not([type=checkbox])");
    if (!isTyping && !event.ctrlKey && !event.metaKey && !event.altKey && views[viewName()].key(event)) {
      event.preventDefault();
    }
  });
  await show();
}

start().catch(report);
