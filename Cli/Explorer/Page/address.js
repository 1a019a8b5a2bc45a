// The page's whole state is in its address, after the #. So each view can be saved, sent, and gone back to.

/** @typedef {Record<string, string | number | string[] | null>} Changes Null or an empty text removes a parameter. */

/** Those that choose and order the frames of a list. */
export const CHOICE = ["case", "group", "outcome", "body", "where", "sort", "order"];

/** Those of one frame's view, which the list does not keep. */
export const OF_FRAME = ["of", "sample", "frame", "beside", "set", "zoom", "hide", "stretch", "levels"];

/** @returns {string} */
export function viewName() {
  return location.hash.slice(1).split("?")[0] === "frame" ? "frame" : "frames";
}

/** @returns {URLSearchParams} */
export function parameters() {
  return new URLSearchParams(location.hash.split("?").slice(1).join("?"));
}

/**
 * @param {string} name
 * @returns {string} Empty if it is not given.
 */
export function given(name) {
  return parameters().get(name) ?? "";
}

/**
 * @param {URLSearchParams} query
 * @param {Changes} changes
 * @returns {URLSearchParams} The same, changed.
 */
export function changed(query, changes) {
  for (const [name, value] of Object.entries(changes)) {
    query.delete(name);
    [value ?? []].flat().filter((one) => one !== "").forEach((one) => query.append(name, `${one}`));
  }

  return query;
}

/**
 * @param {string[]} names
 * @returns {URLSearchParams} Those of the address.
 */
export function only(names) {
  return new URLSearchParams([...parameters()].filter(([name]) => names.includes(name)));
}

/**
 * @param {string[]} names
 * @returns {Changes} That removes them.
 */
export function without(names) {
  return Object.fromEntries(names.map((name) => [name, null]));
}

/**
 * @param {Changes} changes
 * @param {string} view
 * @returns {string} A link to the present address, changed.
 */
export function link(changes, view = viewName()) {
  const query = changed(parameters(), changes).toString();
  return `#${view}${query === "" ? "" : "?"}${query}`;
}

/**
 * @param {Run} run
 * @param {FrameAddress} frame
 * @returns {string}
 */
export function linkToFrame(run, frame) {
  const sample = run.isCampaign ? frame.sample : null;
  return link({ of: run.cases[frame.case], sample, frame: frame.frame }, "frame");
}

/**
 * Goes to another view, which the browser's Back button undoes.
 * @param {Changes} changes
 * @returns {void}
 */
export function go(changes) {
  location.hash = link(changes);
}

/**
 * Notes a change that has been drawn already, such as a zoom.
 * @param {Changes} changes
 * @returns {void}
 */
export function note(changes) {
  history.replaceState(null, "", link(changes));
}
