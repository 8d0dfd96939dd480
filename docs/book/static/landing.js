// A link lands on the thing that it names. The browser scrolls there too early: the formulas and the
// tweezers above have yet to take their room. A link from the search also names the word to mark.
"use strict";

(() => {
  /** @param {Element} passage */
  function markWords(passage) {
    const wanted = wantedWords(new URLSearchParams(location.search).get("find") ?? "").flat();
    const walker = document.createTreeWalker(passage, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(/** @type {Text} */ (walker.currentNode));
    for (const text of texts) {
      if (!text.parentElement?.closest(".math")) text.replaceWith(...marked(text.data, wanted).parts);
    }
  }

  // Back and Reload return to where the reader was, and a reader who has moved on is left there.
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  let stay = arrival && arrival.type !== "navigate";
  for (const kind of ["wheel", "touchmove", "keydown", "pointerdown"]) {
    window.addEventListener(kind, () => (stay = true), { once: true, passive: true });
  }

  window.addEventListener("load", async () => {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    if (!target) return;
    await Reflect.get(window, "MathJax")?.startup?.promise;
    if (location.search) markWords(target);
    for (const fold of document.querySelectorAll("details")) fold.open ||= fold.contains(target);
    // Two pictures later, equations.js has given the wide equations their size.
    for (let k = 0; k < 2; k++) await new Promise(requestAnimationFrame);
    const word = target.querySelector("mark");
    if (!stay) (word ?? target).scrollIntoView({ block: word ? "center" : "start", behavior: "instant" });
  });
})();
