// The buttons and sliders under the pictures.

const LENGTHS = [2, 80]; // the range of L0/Lp
const FEWEST_POINTS = 5; // for a fit
const BIAS = "Expect a fit about 3 % low in Lp, and 0.5 % high in L0: this chain is short, and made of segments.";

function element(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function button(parent, textContent, onclick) {
  return element(parent, "button", { type: "button", textContent, onclick });
}

/** A slider over the places in a list. Returns a function that shows its state. */
function slider(parent, onMove) {
  const label = element(parent, "label");
  const name = element(label, "span");
  const input = element(label, "input", { type: "range", className: "wlc-pull" });
  const readout = element(label, "span", { ariaHidden: "true" });
  input.oninput = () => onMove(Number(input.value));
  return (words, index, count, text, disabled = false) => {
    name.textContent = words;
    Object.assign(input, { max: count - 1, value: index, ariaValueText: text, disabled });
    readout.textContent = text;
  };
}

/** Round numbers from low to high, with the starting one among them. */
function ladder(low, high, start) {
  const values = new Set([start]);
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++) {
    for (const digits of [1, 1.5, 2, 3, 4, 5, 7]) values.add(Number(`${digits}e${power}`));
  }
  return [...values].filter((value) => low <= value && value <= high).sort((a, b) => a - b);
}

// Each of these adds controls to a row, and returns a function that brings them up to date.

function modeControls(row, instrument) {
  const group = element(row, "div", { className: "wlc-modes", role: "group" });
  group.ariaLabel = "How to pull";
  const buttons = Object.entries({ force: "Set the force", trap: "Move a trap" }).map(
    ([mode, words]) => [mode, button(group, words, () => instrument.switchTo(mode))],
  );
  return () => {
    for (const [mode, each] of buttons) each.ariaPressed = String(mode === instrument.mode);
  };
}

function pullControls(row, instrument) {
  const show = slider(row, (index) => instrument.move(index));
  return () => {
    const { mode, index, setting, settings, recording } = instrument;
    const text = mode === "force" ? `${figures(setting.value)} pN` : lengthText(setting.value);
    show(mode === "force" ? "force" : "trap at", index, settings[mode].length, text, !!recording);
  };
}

/** If one slider would take L0/Lp out of its range, the other gives way. */
function moleculeControls(row, instrument) {
  const { Lp, L0 } = instrument.options;
  const values = {
    Lp: ladder(0.4 * Lp, 10 * Lp, Lp),
    L0: ladder(Math.min(LENGTHS[0] * Lp, L0), Math.max(LENGTHS[1] * Lp, L0), L0),
  };
  function change(name, other, index) {
    const now = instrument.molecule;
    const [best] = values[other]
      .map((value) => ({ [name]: values[name][index], [other]: value }))
      .filter(({ Lp, L0 }) => LENGTHS[0] <= L0 / Lp + 1e-9 && L0 / Lp - 1e-9 <= LENGTHS[1])
      .sort((a, b) => Math.abs(a[other] - now[other]) - Math.abs(b[other] - now[other]));
    instrument.load(best, now.reading(instrument.setting.pull, instrument.setting.guess).force);
  }
  const sliders = [
    ["Lp", "stiffness", slider(row, (index) => change("Lp", "L0", index))],
    ["L0", "length", slider(row, (index) => change("L0", "Lp", index))],
  ];
  return () => {
    for (const [name, words, show] of sliders) {
      const value = instrument.molecule[name];
      show(words, values[name].indexOf(value), values[name].length, lengthText(value));
    }
  };
}

/** On the graph, most error bars are hidden by their points. */
function pointText([extension, force, error], mode) {
  const places = Math.max(0, 1 - Math.floor(Math.log10(error)));
  const measured = (value) => `${value.toFixed(places)} ± ${error.toFixed(places)}`.replace("-", "−");
  if (mode === "force") return `${measured(extension)} nm at ${figures(force)} pN`;
  return `${measured(force)} pN at ${figures(extension)} nm`;
}

/**
 * `log` holds the points and a line on where they are kept; its `add` takes a new one. Its `afresh`,
 * if it has one, puts them aside, and is given the means to download them.
 */
function recordControls(row, instrument, log) {
  const { hidden, Lp, L0, record } = instrument.options;
  const start = button(row, "Record a point", () => {
    if (!instrument.recording) instrument.record((point) => log.add(point));
  });
  start.className = "wlc-record";
  const download = button(row, "Download CSV", () => {
    const text = record.header + log.points.map((point) => `${point}\n`).join("");
    const href = `data:text/csv;charset=utf-8,${encodeURIComponent(text)}`;
    Object.assign(document.createElement("a"), { href, download: record.name }).click();
  });
  const afresh = button(row, "Start afresh", () => log.afresh(download.onclick));
  afresh.hidden = !log.afresh;
  const reveal = button(row, "Reveal", () => {
    const truth = `Lp is ${Lp} nm and L0 is ${L0} nm. ${BIAS}`;
    row.after(element(row, "div", { className: "wlc-truth", role: "status", textContent: truth }));
    reveal.hidden = true;
  });
  reveal.hidden = !hidden;
  const status = element(row, "span", { role: "status" });
  return () => {
    const count = log.points.length;
    const done = Math.max(0, instrument.recording?.average.count ?? 0) / POINT;
    start.style.setProperty("--done", `${100 * done}%`);
    start.ariaDisabled = String(!!instrument.recording); // `disabled` would drop the focus
    download.disabled = !count;
    afresh.disabled = log.unsettled || (!count && !log.problem);
    reveal.disabled = count < FEWEST_POINTS;
    reveal.textContent = reveal.disabled ? "Reveal after five points" : "Reveal";
    const last = count ? `Last: ${pointText(log.points.at(-1), instrument.mode)}.` : "";
    const words = `${count || "No"} point${count === 1 ? "" : "s"}. ${last} ${log.note}`;
    if (status.textContent !== words) status.textContent = words;
  };
}
