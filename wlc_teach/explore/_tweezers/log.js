// A notebook's recorded points: those in Python's file, and those that are held until they are.
/* exported NotebookLog */

/**
 * @typedef {number[]} Point The extension, the force and the error.
 * @typedef {{points?: Point[], problem?: string, aside?: string}} Answer Python's look at the file.
 * @typedef {{held: Point[], afresh: boolean}} Question
 */

const PATIENCE = 2000; // milliseconds before Python is called silent, or is offered the points again
const SILENT = "Python does not answer. If this stays, use Download CSV, then Run → Run All Cells.";

/**
 * @param {Point[]} points
 * @param {Point[]} others
 */
function without(points, others) {
  const known = new Set(others.map(String));
  return points.filter((point) => !known.has(String(point)));
}

/** A held point is also in the browser's storage, where the cell's next run finds it. */
class NotebookLog {
  /**
   * @param {{name: string, header: string, key: string}} record
   * @param {(question: Question) => void} send
   * @param {Answer} first
   */
  constructor(record, send, first) {
    this.name = record.name;
    this.key = `wlc-teach held ${record.key} ${record.header}`;
    this.send = send;
    /** @type {Point[]} */
    this.saved = [];
    /** @type {Point[]} */
    this.points = [];
    this.held = this.stored();
    this.note = this.problem = this.remark = "";
    this.awaiting = this.silent = this.late = false;
    this.timer = 0;
    /** @type {Set<() => void>} */
    this.watchers = new Set();
    this.hear(first);
    // Run All does not wait for the page, so the cells below may have read the file already.
    this.late = this.held.length > 0;
    if (this.late) this.ask();
  }

  /** @param {Point} point */
  add(point) {
    this.held.push(point);
    this.store([...this.stored(), point]);
    this.remark = "";
    this.ask();
  }

  /** Python gives the file another name. */
  afresh() {
    this.ask(true);
  }

  /** A point that is on its way would be written both before a fresh start and after it. */
  get unsettled() {
    return this.silent || (this.held.length > 0 && !this.problem);
  }

  /** Offer Python the held points, and so learn what the file has now. */
  ask(afresh = false) {
    this.held.push(...without(this.stored(), this.held)); // from an earlier run of the cell
    this.awaiting = true;
    try {
      this.send({ held: this.held, afresh });
    } catch {
      this.silent = true; // the kernel has gone
    }
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.followUp(), PATIENCE);
    this.update();
  }

  followUp() {
    this.silent = this.awaiting;
    if (this.held.length) this.ask();
    else this.update();
  }

  /** @param {Answer} answer */
  hear({ points, problem = "", aside }) {
    this.awaiting = this.silent = false;
    this.problem = problem;
    if (points) {
      this.saved = points;
      this.held = without(this.held, points);
      this.store(without(this.stored(), points));
    }
    if (this.late && !this.held.length) {
      this.late = false;
      this.remark = "Some were saved only just now, so run the cells below again.";
    }
    if (aside) this.remark = `The earlier points are in ${aside}.`;
    this.update();
  }

  update() {
    this.points = [...this.saved, ...without(this.held, this.saved)];
    this.note = `${this.whereabouts()} ${this.remark}`.trim();
    for (const watcher of this.watchers) watcher();
  }

  whereabouts() {
    const trouble = this.silent ? SILENT : this.problem;
    const count = this.held.length;
    if (trouble) return count ? `${count} held, and not yet in the file. ${trouble}` : trouble;
    if (count) return "Saving…";
    return this.saved.length ? `Saved in ${this.name}.` : "";
  }

  /** @returns {Point[]} */
  stored() {
    try {
      return [...JSON.parse(localStorage.getItem(this.key) ?? "[]")];
    } catch {
      return []; // a browser may refuse a page its storage
    }
  }

  /** @param {Point[]} points */
  store(points) {
    try {
      if (points.length) localStorage.setItem(this.key, JSON.stringify(points));
      else localStorage.removeItem(this.key);
    } catch {
      // They are then held for as long as the page is open.
    }
  }
}
