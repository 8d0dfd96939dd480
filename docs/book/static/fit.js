// Fit the exact worm-like chain to the points that a reader has recorded. Nothing here draws.
// Lengths are in nm and forces in pN. fitting.py supplies the tables, from the package.
/* exported fitPoints */
"use strict";

/**
 * @typedef {object} Tables Chebyshev series on the interval from 0 to 1
 * @property {Vector} stretch s (1 + f) / f, against (1 + f)**(-1/2)
 * @property {Vector} force f (1 - s)**2 / s, against s
 * @property {Vector} student Student's t for 95 % over a Gaussian's, against 2 / degrees of freedom
 */
/**
 * @typedef {object} Fit
 * @property {number} Lp
 * @property {number} L0
 * @property {number} LpError
 * @property {number} L0Error
 * @property {Vector} residuals measured minus model, over the error bar
 * @property {number} reducedChiSquared
 * @property {(force: number) => number} extension the fitted curve
 */

const fitPoints = (() => {
  const FEWEST = 5;
  const LOOSE = 0.2; // a relative uncertainty above this leaves a parameter unfixed
  const SCATTER = 4; // error bars; points that scatter by more do not follow the model
  const [MANY, SMOOTH] = [50, 0.6]; // so many residuals, so alike, are the package's to judge
  const SCAN = { reach: 12, step: 0.1 }; // in a logarithm, on each side of zero
  const TOO_ALIKE =
    "These points cannot fix both Lp and L0. Record more, spread from a weak pull to a strong one.";
  const NO_CHAIN = "These points do not follow one worm-like chain within their error bars.";
  const PATTERN =
    "These residuals follow a pattern, which this page cannot allow for. Download the points, " +
    "and fit them in the notebook.";

  /**
   * Where a function is least, by a scan and then by golden section. Null if that is at an end.
   * @param {(x: number) => number} cost
   */
  function least(cost) {
    const { reach, step } = SCAN;
    const places = Array.from({ length: (2 * reach) / step + 1 }, (_, k) => k * step - reach);
    const costs = places.map(cost);
    const best = costs.indexOf(Math.min(...costs));
    if (best <= 0 || best === places.length - 1) return null;
    let [low, high] = [places[best - 1], places[best + 1]];
    while (high - low > 1e-10) {
      const inset = (high - low) * 0.382;
      if (cost(low + inset) < cost(high - inset)) high -= inset;
      else low += inset;
    }
    return low;
  }

  /**
   * The fit, or a sentence that says why there is none.
   * @param {Rows} points the extension, force and error bar of each, in the order of recording
   * @param {{mode: string, kT: number}} instrument a trap's error bars are of the force
   * @param {Tables} tables
   * @returns {Fit | string}
   */
  return function fitPoints(points, { mode, kT }, tables) {
    if (points.length < FEWEST) return `Record ${FEWEST} points or more, and they are fitted here.`;
    const [z, F, bars] = [0, 1, 2].map((k) => points.map((point) => point[k]));
    if (!points.flat().every(Number.isFinite) || Math.min(...bars) <= 0) return NO_CHAIN;
    const together = dot(z, F) - (sum(z) * sum(F)) / points.length;
    if (new Set(F).size === 1 || new Set(z).size === 1 || together <= 0) return TOO_ALIKE;

    /** @param {number} f */
    const stretch = (f) => (f / (1 + Math.abs(f))) * chebyshev(tables.stretch, (1 + Math.abs(f)) ** -0.5);
    /** @param {number} s */
    const force = (s) => (s / (1 - Math.abs(s)) ** 2) * chebyshev(tables.force, Math.abs(s));
    const inTrap = mode === "trap";
    const measured = (inTrap ? F : z).map((value, i) => value / bars[i]);
    /** @type {(Lp: number, L0: number) => Vector} */
    const model = (Lp, L0) =>
      bars.map((bar, i) => (inTrap ? (kT / Lp) * force(z[i] / L0) : L0 * stretch((F[i] * Lp) / kT)) / bar);
    /** @type {(chain: Vector) => Vector} */
    const misses = ([Lp, L0]) => model(Lp, L0).map((value, i) => measured[i] - value);

    // One parameter only scales the model, so its best value follows from the other's.
    /** @param {Vector} shape */
    const bestScale = (shape) => dot(shape, measured) / dot(shape, shape);
    /** @param {number} x */
    function chainAt(x) {
      if (inTrap) {
        const L0 = Math.max(...z.map(Math.abs)) * (1 + Math.exp(x));
        return [1 / bestScale(model(1, L0)), L0];
      }
      const Lp = (Math.exp(x) * kT) / Math.max(...F.map(Math.abs));
      return [Lp, bestScale(model(Lp, 1))];
    }
    const found = least((x) => Math.hypot(...misses(chainAt(x))));
    if (found === null) return TOO_ALIKE;
    const [Lp, L0] = chainAt(found);
    if (!(Lp > 0 && L0 > 0)) return TOO_ALIKE;

    const residuals = misses([Lp, L0]);
    const squares = dot(residuals, residuals);
    const reducedChiSquared = squares / (points.length - 2);
    if (reducedChiSquared > SCATTER ** 2) return NO_CHAIN;
    if (points.length >= MANY && dot(residuals.slice(1), residuals) >= SMOOTH * squares) return PATTERN;

    const [fitted, nudge] = [model(Lp, L0), 1e-7];
    const jacobian = [model(Lp * (1 + nudge), L0), model(Lp, L0 * (1 + nudge))].map((nudged) =>
      nudged.map((value, i) => (value - fitted[i]) / nudge),
    );
    const logForce = F.map((set, i) => Math.log(Math.abs(inTrap ? fitted[i] * bars[i] : set) + kT / Lp));
    const errors = uncertainties(jacobian, residuals, logForce, (n) => chebyshev(tables.student, 2 / n));
    if (!errors.every((error) => error <= LOOSE)) return TOO_ALIKE;
    const [LpError, L0Error] = [Lp * errors[0], L0 * errors[1]];
    /** @param {number} pull */
    const extension = (pull) => L0 * stretch((pull * Lp) / kT);
    return { Lp, L0, LpError, L0Error, residuals, reducedChiSquared, extension };
  };
})();
