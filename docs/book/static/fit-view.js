// Shows the fit of the reader's points under their tweezers, afresh with each point. Its graphs are
// SVG, which prints sharply, and is there even if the page is printed before it has been scrolled.
"use strict";

(() => {
  const [WIDTH, HEIGHT] = [360, 270];
  const FRAME = { left: 56, right: WIDTH - 12, top: 28, bottom: HEIGHT - 46 };
  const METHOD =
    "The model is the exact relation for a long chain, weighted by your error bars. In the book " +
    "this fit follows each new point, with no cell to run.";

  /** @typedef {{label: string, low: number, high: number, logarithmic?: boolean}} Axis */

  /** @type {(parent: Element, tag: string, attributes: object, text?: string) => Element} */
  function add(parent, tag, attributes, text = "") {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.textContent = text;
    return parent.appendChild(element);
  }

  /** @param {Axis} axis */
  function roundValues({ low, high, logarithmic }) {
    const rough = logarithmic ? low : (high - low) / 6;
    const decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
    const candidates = Array.from({ length: 16 }, (_, k) =>
      logarithmic ? decade * 10 ** Math.floor(k / 2) * (k % 2 ? 3 : 1) : (Math.ceil(low / step) + k) * step,
    );
    const rounded = candidates.map((value) => Number(value.toPrecision(6)));
    return rounded.filter((value) => low <= value && value <= high);
  }

  /** @type {(axis: Axis, from: number, to: number) => (value: number) => number} */
  function scale({ low, high, logarithmic }, from, to) {
    const warp = logarithmic ? Math.log : Number;
    return (value) => from + ((to - from) * (warp(value) - warp(low))) / (warp(high) - warp(low));
  }

  /**
   * Empty axes, and the means to draw on them.
   * @param {Element} parent
   * @param {string} title
   * @param {Axis} across
   * @param {Axis} up
   */
  function graph(parent, title, across, up) {
    const { left, right, top, bottom } = FRAME;
    const description = `${up.label} against ${across.label}: ${title}`;
    const svg = add(parent, "svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": description });
    const [x, y] = [scale(across, left, right), scale(up, bottom, top)];
    /** @param {number} value */
    const numeral = (value) => String(value).replace("-", "−");
    for (const value of roundValues(across)) {
      add(svg, "path", { class: "axis", d: `M${x(value)} ${bottom}v4` });
      add(svg, "text", { x: x(value), y: bottom + 18 }, numeral(value));
    }
    for (const value of roundValues(up)) {
      add(svg, "path", { class: "axis", d: `M${left} ${y(value)}h-4` });
      add(svg, "text", { class: "beside", x: left - 7, y: y(value) + 4 }, numeral(value));
    }
    add(svg, "path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` });
    add(svg, "text", { x: (left + right) / 2, y: 16 }, title);
    add(svg, "text", { x: (left + right) / 2, y: HEIGHT - 8 }, across.label);
    add(svg, "text", { x: -(top + bottom) / 2, y: 15, transform: "rotate(-90)" }, up.label);
    return {
      /** @type {(kind: string, places: Rows) => void} */
      line: (kind, places) =>
        add(svg, "polyline", { class: kind, points: places.map(([a, b]) => `${x(a)},${y(b)}`).join(" ") }),
      /** @type {(a: number, b: number) => void} */
      point: (a, b) => add(svg, "circle", { cx: x(a), cy: y(b), r: 3.5 }),
    };
  }

  /** @type {(parent: Element, fit: Fit, points: Rows, inTrap: boolean) => void} */
  function draw(parent, fit, points, inTrap) {
    const forces = points.map(([, force]) => force);
    const [weakest, strongest] = [Math.min(...forces), Math.max(...forces)];
    const linear = { label: "force F (pN)", low: Math.min(0, weakest) - 0.03 * strongest, high: 1.1 * strongest };
    const shortest = Math.min(0, ...points.map(([extension]) => extension));
    const extensions = { label: "extension z (nm)", low: shortest, high: 1.03 * fit.L0 };
    const curve = graph(parent, "your simulated points, and the fit", extensions, linear);
    const pulls = Array.from({ length: 101 }, (_, k) => linear.high * (k / 100) ** 3);
    curve.line("curve", pulls.map((force) => [fit.extension(force), force]));
    for (const [extension, force, bar] of points) {
      const [dz, dF] = inTrap ? [0, bar] : [bar, 0];
      curve.point(extension, force);
      curve.line("bar", [[extension - dz, force - dF], [extension + dz, force + dF]]);
    }

    const spread = { ...linear, low: weakest / 1.3, high: 1.3 * strongest, logarithmic: true };
    const across = weakest > 0 && strongest > 10 * weakest ? spread : linear;
    const reach = 1.15 * Math.max(2, ...fit.residuals.map(Math.abs));
    const misses = graph(parent, "shaded: ± one error bar", across, {
      label: `${inTrap ? "force" : "extension"} residual / error bar`,
      low: -reach,
      high: reach,
    });
    misses.line("band", [[across.low, -1], [across.high, -1], [across.high, 1], [across.low, 1]]);
    misses.line("zero", [[across.low, 0], [across.high, 0]]);
    fit.residuals.forEach((residual, i) => misses.point(forces[i], residual));
  }

  /**
   * Both numbers to the error's second digit, as the package writes them.
   * @type {(value: number, error: number) => string}
   */
  function plusMinus(value, error) {
    const places = Math.max(0, 1 - Math.floor(Math.log10(error)));
    return `${value.toFixed(places)}\u00a0±\u00a0${error.toFixed(places)}\u00a0nm`;
  }

  /**
   * What the ± leaves out. docs/tweezers.md has the measured bias of the unknown molecules.
   * @param {{hidden: boolean, Lp: number, L0: number}} molecule
   */
  function bias({ hidden, Lp, L0 }) {
    const size = hidden
      ? "This short chain of segments also makes Lp about 3\u00a0% low, and L0 about 0.5\u00a0% high."
      : `This chain is only ${Math.round(L0 / Lp)} persistence lengths long, so both values are biased.`;
    return `The ± covers chance alone. ${size} That can be ${hidden ? "several" : "many"} times the ±.`;
  }

  document.addEventListener("wlc-points", (event) => {
    const { options, points } = /** @type {CustomEvent} */ (event).detail;
    const view = /** @type {Element} */ (event.target).nextElementSibling;
    if (!(view instanceof HTMLElement && view.dataset.tables)) return;
    const [result, graphs, caveat] = view.children;
    const fit = fitPoints(points, options, JSON.parse(view.dataset.tables));
    graphs.replaceChildren();
    view.classList.toggle("wlc-fitted", typeof fit !== "string");
    if (typeof fit === "string") {
      result.textContent = fit;
      return;
    }
    const values = document.createElement("strong");
    values.textContent =
      `Your ${points.length} points give Lp\u00a0=\u00a0${plusMinus(fit.Lp, fit.LpError)} and ` +
      `L0\u00a0=\u00a0${plusMinus(fit.L0, fit.L0Error)}.`;
    result.replaceChildren(values, ` ${bias(options)}`);
    caveat.textContent = `The reduced χ² is ${Number(fit.reducedChiSquared.toPrecision(2))}. ${METHOD}`;
    draw(graphs, fit, points, options.mode === "trap");
  });
})();
