// What the thread list and the group list share: a toolbar that appears once it works, and a search by words.

/** The controls of one list. */
class Toolbar {
  /**
   * @param {Element} section Holds the toolbar and its list.
   * @param {(toolbar: Toolbar) => string} update Brings the list into line and returns the text of the counter.
   */
  constructor(section, update) {
    this.element = /** @type {HTMLElement} */ (section.querySelector(".toolbar"));
    /** @type {WeakMap<Element, string>} Filled at the first search, so that it does not delay the page. */
    this.texts = new WeakMap();
    /** @type {string[]} */
    this.words = [];
    const counter = /** @type {HTMLOutputElement} */ (section.querySelector("output"));
    const refresh = () => {
      this.words = this.value("search").toLowerCase().split(/\s+/).filter(Boolean);
      counter.value = update(this);
    };
    this.element.addEventListener("input", refresh);
    this.element.addEventListener("change", refresh);
    section.addEventListener("clear-filter", () => {
      this.clear();
      refresh();
    });
    this.element.hidden = false;
    refresh();
  }

  /**
   * @param {string} name
   * @returns {string} Empty for a control that is absent or not ticked.
   */
  value(name) {
    const control = /** @type {HTMLInputElement | null} */ (this.element.querySelector(`[name="${name}"]`));
    return !control || (control.type === "checkbox" && !control.checked) ? "" : control.value;
  }

  clear() {
    for (const select of this.element.querySelectorAll("select")) select.selectedIndex = 0;
    for (const input of this.element.querySelectorAll("input")) {
      if (input.type === "checkbox") input.checked = false;
      else input.value = "";
    }
  }

  /**
   * @param {Element[]} parts
   * @returns {boolean} Whether each word of the search is in one of the parts.
   */
  finds(parts) {
    return this.words.every((word) => parts.some((part) => {
      const text = this.texts.get(part) || (part.textContent || "").toLowerCase();
      this.texts.set(part, text);
      return text.includes(word);
    }));
  }
}

/**
 * @param {Element} parent
 * @param {string} selector
 * @returns {HTMLDetailsElement[]}
 */
function foldsIn(parent, selector) {
  return Array.from(parent.querySelectorAll(selector), (fold) => /** @type {HTMLDetailsElement} */ (fold));
}

/**
 * @param {number} shown
 * @param {number} total
 * @param {string} noun
 * @returns {string} "3 of 12 threads"
 */
function countText(shown, total, noun) {
  return `${shown === total ? "" : `${shown} of `}${total} ${noun}${total === 1 ? "" : "s"}`;
}
