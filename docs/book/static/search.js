// The search page. Each result is a passage, with a link that lands on the word: see landing.js.
"use strict";

(() => {
  /** @typedef {{id: string, kind: string, text: string}} Passage */
  /** @typedef {{address: string, passages: Passage[]}} Page */

  const AROUND = 14; // words on each side, in an excerpt
  const SHOWN = 3; // excerpts of a page, before the rest are folded
  /** @type {Record<string, number>} */
  const WORTH = { heading: 5, pre: 0.2 }; // of a hit in a heading or in code, beside one in prose
  const FORMULA = /\\\(.*?\\\)/g;
  const SYMBOL = /\\\(([A-Za-z])(?:_(\w))?\\\)/g; // a formula that reads as a word: J, or Lp

  const query = new URLSearchParams(location.search).get("q") ?? "";
  const readings = wantedWords(query).filter((words) => words.length);

  /** @type {(parent: Element, tag: string, properties?: object) => HTMLElement} */
  const add = (parent, tag, properties) =>
    parent.appendChild(Object.assign(document.createElement(tag), properties));

  /** @param {Passage} passage */
  function answers({ text }) {
    const prose = text.replace(SYMBOL, "$1$2").replace(FORMULA, " ");
    return readings.some((words) => marked(prose, words).found.size === new Set(words).size);
  }

  /** @type {(parent: Element, passage: Passage) => void} */
  function excerpt(parent, { text, kind }) {
    const isFormula = (/** @type {string} */ piece) => kind !== "pre" && piece.startsWith("\\(");
    const pieces = text.match(/\\\(.*?\\\)\s*|(?:(?!\\\()\S)+\s*/g) ?? [];
    const first = pieces.findIndex((piece) => !isFormula(piece) && marked(piece, readings.flat()).found.size);
    const [from, to] = [Math.max(0, first - AROUND), first + AROUND + 1];
    if (from) parent.append("… ");
    for (const piece of pieces.slice(from, to)) {
      if (isFormula(piece)) add(parent, "span", { className: "math", textContent: piece });
      else parent.append(...marked(piece, readings.flat()).parts);
    }
    if (to < pieces.length) parent.append("…");
  }

  /** @param {Passage} passage */
  const isCode = ({ kind }) => Number(kind === "pre");
  const pages = /** @type {Page[]} */ (Reflect.get(window, "wlcPages"));
  const results = pages
    .map((page) => {
      const hits = page.passages.filter(answers).sort((a, b) => isCode(a) - isCode(b));
      return { page, hits, score: hits.reduce((all, hit) => all + (WORTH[hit.kind] ?? 1), 0) };
    })
    .filter(({ score }) => score)
    .sort((a, b) => b.score - a.score);

  const box = /** @type {Element} */ (document.getElementById("search-results"));
  for (const input of document.querySelectorAll("input[name=q]")) input.setAttribute("value", query);
  if (query && !results.length) {
    add(box, "p", { textContent: `No passage of the book has “${query}”. Try fewer words.` });
  }
  for (const { page, hits } of results) {
    /** @param {Passage} hit */
    const link = (hit) => `${page.address}?find=${encodeURIComponent(query)}#${hit.id}`;
    const section = add(box, "div");
    add(add(section, "h2"), "a", { href: link(hits[0]), textContent: page.passages[0].text });
    let list = add(section, "ul");
    hits.forEach((hit, k) => {
      if (k === SHOWN) {
        const fold = add(section, "details");
        add(fold, "summary", { textContent: `${hits.length - SHOWN} more` });
        list = add(fold, "ul");
      }
      excerpt(add(add(list, "li"), "a", { href: link(hit) }), hit);
    });
  }
})();
