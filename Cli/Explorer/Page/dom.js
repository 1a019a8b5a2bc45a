/**
 * Makes an element. Strings become text, and never markup, so a name from a run cannot act on the page.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string | false)[]} children False stands for none.
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {(Node | string | false)[]} children
 * @returns {void}
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child === false ? [] : [child])));
}

/**
 * A labelled list of choices.
 * @param {string} label
 * @param {[string, string][]} choices Each is a value and its words.
 * @param {string} chosen
 * @param {(value: string) => void} choose
 * @returns {HTMLLabelElement}
 */
export function chooser(label, choices, chosen, choose) {
  const options = choices.map(([value, text]) => make("option", { value, selected: value === chosen }, text));
  const select = make("select", { name: label.toLowerCase() }, ...options);
  select.onchange = () => {
    // The arrow keys step through frames, so the list must let go of them.
    select.blur();
    choose(select.value);
  };
  return make("label", {}, `${label} `, select);
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Gives a canvas one pixel for each of the screen's, and a context that draws in the page's pixels.
 * @param {HTMLCanvasElement} canvas
 * @returns {CanvasRenderingContext2D}
 */
export function cleared(canvas) {
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
  const context = canvas.getContext("2d");
  if (context === null) {
    throw new Error("This browser cannot draw on a canvas.");
  }

  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "12px system-ui, sans-serif";
  return context;
}
