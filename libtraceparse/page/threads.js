// Filters the list of all threads by words, state and app code. A filter opens the processes that match, and clearing
// it leaves them as the page had them.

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
        thread.hidden = (state !== "" && thread.dataset.state !== state) ||
            (appOnly !== "" && !thread.querySelector(".app")) || !toolbar.finds([thread, title]);
        total += Number(thread.dataset.count);
        if (!thread.hidden) shown += Number(thread.dataset.count);
      }
      element.hidden = filter !== "" && threads.every((thread) => thread.hidden);
      if (filter !== lastFilter) element.open = filter !== "" || openAtFirst;
    }
    lastFilter = filter;
    return countText(shown, total, "thread");
  });
}

document.querySelectorAll(".threads").forEach(setUpThreads);
