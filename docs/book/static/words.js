// When a word in the book counts as the one that was searched for.
/* exported wantedWords, marked */
"use strict";

const WORD = /(\d+(?:\.\d+)+|[\p{L}\p{M}\p{N}]+)/gu; // an exercise's number, 6.2, is one word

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
  /** The query as the lessons would put it: in their terms, and without a question's opening. */
  const names = /** @type {const} */ ([
    [/\b(cycli[sz]|circulari[sz])\w*/gi, "ring closure"],
    [/\bwormlike/gi, "worm-like"],
    [/\b(\p{L})_\{?/gu, "$1"], // L_p
    [/^\s*(what|how|why)(\s+(is|are|do|does|to|an?|the)\b)*/i, ""],
  ]);
  const renamed = names.reduce((text, [other, ours]) => text.replace(other, ours), query);
  return [query, renamed].map((each) =>
    (each.match(WORD) ?? []).map((word) => plainWord(word).replace(/(?<=.{4})(ing|ed|es|s)$/, "")),
  );
}

/**
 * The text with a <mark> round each word that begins in one of these ways, and which were found.
 * @param {string} text
 * @param {string[]} beginnings
 */
function marked(text, beginnings) {
  const found = new Set();
  const parts = text.split(WORD).map((part) => {
    const word = plainWord(part);
    // A number, or a letter or two, is not the beginning of a word.
    const matches = beginnings.filter((each) => (/^\D.{2}/.test(each) ? word.startsWith(each) : word === each));
    for (const each of matches) found.add(each);
    return matches.length ? Object.assign(document.createElement("mark"), { textContent: part }) : part;
  });
  return { parts, found };
}
