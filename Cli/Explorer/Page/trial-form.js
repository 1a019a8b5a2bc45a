import { go, parameters } from "./address.js";
import { fill, make } from "./dom.js";

/** The settings that a frame can be solved again with. The changes are in the address, as set=KEY=VALUE. */
export class TrialForm {
  constructor() {
    this.form = make("form", { className: "trial" });
    this.element = make("details", {}, make("summary", {}, "Solve it again with other settings"), this.form);
  }

  /**
   * @param {Setting[]} settings As the run had them.
   * @returns {void}
   */
  show(settings) {
    const tried = new Map(parameters().getAll("set").map((change) => /** @type {[string, string]} */ (change.split("=", 2))));
    const fields = settings.map((setting) => this.fieldOf(setting, tried.get(setting.key) ?? setting.value));
    this.element.open ||= tried.size > 0;
    this.form.onsubmit = (event) => {
      event.preventDefault();
      const changes = fields.filter((field, index) => field.value.trim() !== settings[index].value);
      go({ set: changes.map((field) => `${field.name}=${field.value.trim()}`), beside: null });
      scrollTo(0, 0);
    };
    fill(
      this.form,
      ...fields.map((field) => make("label", { className: tried.has(field.name) ? "changed" : "" }, field.name, field)),
      make(
        "div",
        { className: "bar" },
        make("button", {}, "Solve again"),
        make("button", { type: "button", disabled: tried.size === 0, onclick: () => go({ set: null }) }, "Back to the run's"),
        make("span", { className: "hint" }, "The run itself is not changed."),
      ),
    );
  }

  /**
   * @param {Setting} setting
   * @param {string} value
   * @returns {HTMLInputElement | HTMLSelectElement}
   */
  fieldOf({ key, value: usual, choices }, value) {
    if (choices.length === 0) {
      return make("input", { name: key, value, placeholder: "automatic", inputMode: "decimal" });
    }

    const offered = usual === "" ? ["", ...choices] : choices;
    const options = offered.map((one) => make("option", { value: one, selected: one === value }, one || "automatic"));
    return make("select", { name: key }, ...options);
  }
}
