// When a word in the book counts as the one that was searched for.
/* exported wantedWords, marked */
"use strict";

/**
 * A word without its capitals, accents and American spelling.
 * @param {string} word
 */
function plainWord(word) {
  const letters = word.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return letters.replace(/([iy])z/g, "$1s").replace(/(?<=\w{3})our/, "or").replace(/tre(s?)$/, "ter$1");
}

/**
 * The beginnings that a passage's words must have, to answer a query.
 * @param {string} query
 */
function wantedWords(query) {
  /** What the lessons call the things that are also known by other names. */
  const names = /** @type {const} */ ([[/\b(cycli[sz]|circulari[sz])\w*/gi, "ring closure"]]);
  const renamed = names.reduce((text, [other, ours]) => text.replace(other, ours), query);
  return [query, renamed].map((each) =>
    (each.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map((word) =>
      plainWord(word).replace(/(?<=.{4})(ing|ed|es|s)$/, ""),
    ),
  );
}

/**
 * The text with a <mark> round each word that begins in one of these ways, and which were found.
 * @param {string} text
 * @param {string[]} beginnings
 */
function marked(text, beginnings) {
  const found = new Set();
  const parts = text.split(/([\p{L}\p{M}\p{N}]+)/u).map((part) => {
    const word = plainWord(part);
    // A letter or two is a symbol, and not the beginning of a word.
    const matches = beginnings.filter((each) => (each.length > 2 ? word.startsWith(each) : word === each));
    for (const each of matches) found.add(each);
    return matches.length ? Object.assign(document.createElement("mark"), { textContent: part }) : part;
  });
  return { parts, found };
}
