// Starts the tweezers in a page of the book. `build.py` puts the package's scripts before this.

/** With no kernel, the browser keeps a record, under the title of its experiment. */
function storedLog(title, changed) {
  const kept = "Kept in this browser.";
  function read() {
    try {
      return JSON.parse(localStorage.getItem(title)) ?? [];
    } catch {
      return []; // a browser may refuse a page its storage
    }
  }
  return {
    points: read(),
    note: read().length ? kept : "",
    add(point) {
      const stored = read(); // another tab may have added to it
      this.points = [...(stored.length > this.points.length ? stored : this.points), point];
      try {
        localStorage.setItem(title, JSON.stringify(this.points));
        this.note = kept;
      } catch {
        this.note = "Download them before you leave this page.";
      }
      changed(this.points);
    },
    afresh(download) {
      const stored = read();
      if (stored.length > this.points.length) this.points = stored;
      download();
      // A page cannot tell whether a download was kept.
      if (!confirm("Your points are being downloaded. Once you have the file, clear them here?")) return;
      try {
        localStorage.removeItem(title);
      } catch {
        // then it never held them
      }
      Object.assign(this, { points: [], note: "" });
      changed(this.points);
    },
  };
}

/** Until the reader takes over, pull the molecule out and let it go, every 24 seconds. */
function demonstration(instrument) {
  const [start, last] = [instrument.index, instrument.settings.force.length - 1];
  let time = -2;
  return (seconds) => {
    time += seconds;
    const share = Math.max(0, Math.sin((Math.PI * time) / 12));
    instrument.move(Math.round(start + (last - start) * share));
  };
}

document.addEventListener("DOMContentLoaded", () => {
  for (const box of document.querySelectorAll(".wlc-tweezers-box")) {
    const options = JSON.parse(box.dataset.options);
    const announce = (points) => // to fit-view.js
      box.dispatchEvent(new CustomEvent("wlc-points", { bubbles: true, detail: { options, points } }));
    const log = options.record ? storedLog(options.record.header, announce) : {};
    const panel = new Panel(box, options, log);
    if (options.record) announce(log.points);
    if (box.closest(".wlc-front")) panel.untouched = demonstration(panel.instrument);
  }
});
