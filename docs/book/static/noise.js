// The uncertainty that `measure.fit` prints. This follows wlc_teach/measure/_fit/noise.py step by
// step, for two unknowns and noise that no filter has smoothed, and a test holds the two together.
/* exported uncertainties, dot, sum, inverse, chebyshev */
"use strict";

/** @typedef {number[]} Vector */
/** @typedef {Vector[]} Rows */

/** @param {Vector} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => sum(a.map((value, i) => value * b[i]));

/**
 * A Chebyshev series on the interval from 0 to 1.
 * @type {(coefficients: Vector, x: number) => number}
 */
function chebyshev(coefficients, x) {
  const angle = Math.acos(2 * x - 1);
  return sum(coefficients.map((c, k) => c * Math.cos(k * angle)));
}

/**
 * The inverse of a small matrix that is positive definite, and so needs no pivoting.
 * @param {Rows} matrix
 */
function inverse(matrix) {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (let i = 0; i < rows.length; i++) {
    const pivot = rows[i].map((value) => value / rows[i][i]);
    rows.forEach((row, k) => {
      rows[k] = k === i ? pivot : row.map((value, j) => value - row[i] * pivot[j]);
    });
  }
  return rows.map((row) => row.slice(rows.length));
}

const uncertainties = (() => {
  const EVIDENCE = 1; // the gain in log likelihood that uneven noise must bring
  const PRIOR = [0, 1, 4]; // 1/variance of the parabola's terms
  const WHITE = 0.55; // the chance of uncorrelated noise, before the residuals are seen
  const SHARES = [0.1, 0.25, 0.45, 0.7, 0.9, 1];
  const BANDS = 60; // of frequency
  const SETTLED = 0.03; // the step in ln sd**2 at which Fisher's scoring stops

  /** @type {(a: Vector, b: Vector) => Vector} */
  const times = (a, b) => a.map((value, i) => value * b[i]);
  /** @type {(a: Vector, b: Vector) => Vector} */
  const over = (a, b) => a.map((value, i) => value / b[i]);
  /** @type {(weights: Vector, rows: Rows) => Vector} */
  const combine = (weights, rows) => rows[0].map((_, i) => dot(weights, rows.map((row) => row[i])));
  /** @param {Vector} values */
  const largest = (values) => Math.max(...values.map(Math.abs));
  /** @type {(from: number, to: number, count: number) => Vector} */
  const geometric = (from, to, count) =>
    Array.from({ length: count }, (_, k) => to * (from / to) ** (1 - k / (count - 1)));

  /**
   * What is left of a vector when its parts along some orthonormal ones are taken away.
   * @type {(vector: Vector, units: Rows) => Vector}
   */
  function without(vector, units) {
    const parts = units.map((unit) => -dot(unit, vector));
    return combine([1, ...parts], [vector, ...units]);
  }

  /**
   * Gram and Schmidt's orthonormal vectors, and the logarithm of the volume that the given span.
   * @param {Rows} vectors
   */
  function orthonormal(vectors) {
    /** @type {Rows} */
    const units = [];
    let logVolume = 0;
    for (const vector of vectors) {
      const rest = without(vector, units);
      const length = Math.hypot(...rest);
      units.push(rest.map((value) => value / length));
      logVolume += Math.log(length);
    }
    return { units, logVolume };
  }

  /**
   * The likeliest size of the noise, when ln sd**2 is a sum of the vectors in `basis`.
   * @param {Rows} jacobian
   * @param {Vector} residuals
   * @param {Rows} basis
   */
  function likeliestSize(jacobian, residuals, basis) {
    const variance = dot(residuals, residuals) / (residuals.length - jacobian.length);
    let c = basis.map((_, k) => (k ? 0 : Math.log(variance)));
    for (let round = 1; ; round++) {
      const sd = combine(c, basis).map((value) => Math.exp(value / 2));
      const { units, logVolume } = orthonormal(jacobian.map((column) => over(column, sd)));
      const scaled = without(over(residuals, sd), units);
      const left = sd.map((_, i) => 1 - sum(units.map((unit) => unit[i] ** 2)));
      const doubt = inverse(
        basis.map((a, j) => basis.map((b, k) => dot(times(a, b), left) / 2 + (j === k ? PRIOR[k] : 0))),
      );
      const excess = scaled.map((value, i) => value ** 2 - left[i]);
      const step = combine(basis.map((a, k) => dot(a, excess) / 2 - PRIOR[k] * c[k]), doubt);
      const settled = !(largest(step) >= SETTLED);
      if (!settled) c = combine([1, 1 / Math.max(1, largest(combine(step, basis)) / 3)], [c, step]);
      if (settled || round === 12) {
        const cost = sum(sd.map(Math.log)) + logVolume;
        const logLikelihood = -cost - (dot(scaled, scaled) + dot(times(c, c), PRIOR)) / 2;
        return { sd, basis, doubt, scaled, absorbed: units, logLikelihood };
      }
    }
  }

  /**
   * Bands of frequency for this many points, and a vector's power in each.
   * @param {number} points
   */
  function bands(points) {
    const length = 2 ** Math.floor(1.5 * points).toString(2).length; // padded
    const angles = Array.from({ length: length / 2 + 1 }, (_, k) => (2 * Math.PI * k) / length);
    const edges = [...new Set(geometric(1, angles.length, BANDS).map((edge) => Math.floor(edge) - 1))];
    // Every frequency but the first and the last also stands for its negative.
    const counts = angles.map((_, k) => (k % (length / 2) ? 2 : 1) / length);
    /** @param {Vector} values */
    const banded = (values) => edges.map((edge, k) => sum(times(values, counts).slice(edge, edges[k + 1])));
    /** @type {(vector: Vector, angle: number) => number} */
    const powerAt = (vector, angle) =>
      sum([Math.cos, Math.sin].map((wave) => dot(vector, vector.map((_, i) => wave(i * angle))) ** 2));
    const width = banded(angles.map(() => 1));
    /** @param {Vector} vector */
    const power = (vector) => banded(angles.map((angle) => powerAt(vector, angle)));
    return { width, middle: over(banded(angles), width), power };
  }

  /**
   * The factor by which correlation multiplies a variance, and the variance of its logarithm.
   * @param {Vector} moves how far the noise of each point moves the unknown
   * @param {{scaled: Vector, absorbed: Rows}} size
   */
  function correlation(moves, { scaled, absorbed }) {
    const points = moves.length;
    const { width, middle, power } = bands(points);
    const [moved, seen] = [power(moves), power(scaled)];
    const left = combine([points, ...absorbed.map(() => -1)], [width, ...absorbed.map(power)]);
    const memories = geometric(0.6, Math.max(Math.sqrt(points) / 2, 2), 8).map((span) => Math.exp(-1 / span));
    const spectra = SHARES.flatMap((share) =>
      memories.map((m) =>
        middle.map((angle) => 1 + share * ((1 - m * m) / (1 - 2 * m * Math.cos(angle) + m * m) - 1)),
      ),
    );
    const scales = spectra.map((spectrum) => sum(over(seen, spectrum)) / sum(left));
    const white = sum(seen) / sum(left);
    const odds = spectra.map(
      (spectrum, k) => -(dot(spectrum.map(Math.log), left) + sum(left) * Math.log(scales[k] / white)) / 2,
    );
    const best = Math.max(...odds);
    const weights = odds.map((each) => Math.exp(each - best));
    if (best + Math.log(sum(weights) / weights.length) < Math.log(WHITE / (1 - WHITE))) {
      return { gain: 1, doubt: 0 };
    }
    const gains = spectra.map((spectrum, k) => Math.log((scales[k] * dot(spectrum, moved)) / sum(moved)));
    const mean = dot(weights, gains) / sum(weights);
    const doubt = dot(weights, gains.map((gain) => (gain - mean) ** 2)) / sum(weights);
    return { gain: Math.exp(mean), doubt };
  }

  /**
   * The uncertainty of each unknown.
   * @param {Rows} jacobian a column for each unknown, over the error bars
   * @param {Vector} residuals at the minimum, over the error bars
   * @param {Vector} logForce on which the size of the noise may depend
   * @param {(freedom: number) => number} student Student's t for 95 %, over a Gaussian's
   */
  return function uncertainties(jacobian, residuals, logForce, student) {
    const points = residuals.length;
    const centred = logForce.map((value) => value - sum(logForce) / points);
    const level = centred.map((value) => value / (Math.sqrt(dot(centred, centred) / points) || 1));
    const parabola = [level.map(() => 1), level, level.map((value) => (value ** 2 - 1) / 2)];
    const even = likeliestSize(jacobian, residuals, parabola.slice(0, 1));
    const uneven = likeliestSize(jacobian, residuals, parabola);
    const size = uneven.logLikelihood > even.logLikelihood + EVIDENCE ? uneven : even;

    const freedom = points - jacobian.length;
    const scatter = Math.sqrt(dot(residuals, residuals) / freedom);
    return inverse(jacobian.map((a) => jacobian.map((b) => dot(a, b)))).map((row) => {
      const influence = combine(row, jacobian);
      const moves = times(influence, size.sd);
      const variance = dot(moves, moves);
      const shares = size.basis.map((vector) => dot(times(moves, moves), vector) / variance);
      const { gain, doubt } = correlation(moves, size);
      const roughness = dot(combine(shares, size.doubt), shares) + doubt;
      const asFound = Math.sqrt(variance * gain) * student(Math.max(2 / roughness, 2));
      const fromBars = Math.hypot(...influence); // a floor, since a small scatter may be luck
      return Math.max(asFound || 0, fromBars * scatter * student(freedom), fromBars);
    });
  };
})();
