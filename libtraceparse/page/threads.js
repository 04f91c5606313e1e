// Filters the list of all threads by words, state and app code. A filter opens the processes that match, and clearing
// it leaves them as the page had them.

/**
 * Hides the members of a fold of equal stacks that the search does not find, and opens it if that leaves only some.
 * @param {HTMLDetailsElement} fold
 * @param {Element} processTitle
 * @param {Toolbar} toolbar
 * @returns {number} How many are found.
 */
function searchFold(fold, processTitle, toolbar) {
  const [summary, list, ...stack] = fold.children;
  const members = /** @type {HTMLElement[]} */ ([...list.children]);
  // The summary starts with the first member's name, which says nothing about the others.
  const shared = [processTitle, ...stack, ...[...summary.children].slice(members.length > 1 ? 1 : 0)];
  for (const member of members) member.hidden = !toolbar.finds([member, ...shared]);
  const found = members.filter((member) => !member.hidden).length;
  const partial = found > 0 && found < members.length;
  if (partial !== fold.classList.contains("partial")) fold.open = fold.classList.toggle("partial");
  return found;
}

/** @param {Element} section */
function setUpThreads(section) {
  const processes = foldsIn(section, ".process").map((element) => ({
    element,
    title: element.children[0],
    openAtFirst: element.open,
    threads: foldsIn(element, ".thread"),
  }));
  let lastFilter = "";

  new Toolbar(section, (toolbar) => {
    const state = toolbar.value("state");
    const appOnly = toolbar.value("app");
    const filter = toolbar.words.join(" ") + state + appOnly;
    let shown = 0;
    let total = 0;
    for (const {element, title, openAtFirst, threads} of processes) {
      for (const thread of threads) {
        const passes = (state === "" || thread.dataset.state === state) &&
            (appOnly === "" || thread.querySelector(".app") !== null);
        const found = passes ? searchFold(thread, title, toolbar) : 0;
        thread.hidden = found === 0;
        total += thread.children[1].childElementCount;
        shown += found;
      }
      element.hidden = filter !== "" && threads.every((thread) => thread.hidden);
      if (filter !== lastFilter) element.open = filter !== "" || openAtFirst;
    }
    lastFilter = filter;
    return countText(shown, total, "thread");
  });
}

document.querySelectorAll(".threads").forEach(setUpThreads);
