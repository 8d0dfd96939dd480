// The tweezers in a page: the pictures, the hand on the bead, and the clock.

const NOTE =
  "Simulated. The moves sample the shapes of a worm-like chain, and are not the motion of DNA in " +
  "water. The ends swivel; there is no wall.";
const KEYS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, End: 1e3, Home: -1e3 };

class Panel {
  constructor(parent, options, log) {
    this.instrument = new Instrument(options);
    this.log = log;
    this.paused = matchMedia("(prefers-reduced-motion: reduce)").matches;
    Object.assign(this, { visible: false, touched: false, grip: null, request: 0, awakeUntil: 0 });
    this.build(parent, options);
    this.listen();
  }

  build(parent, { alt, record }) {
    const { instrument } = this;
    this.root = element(parent, "div", { className: "wlc-tweezers" });
    const pictures = element(this.root, "div", { className: "wlc-pictures" });
    const stage = element(pictures, "div", { className: "wlc-stage" });
    this.scene = new Scene(element(stage, "canvas", { className: "wlc-pull", tabIndex: 0 }));
    Object.assign(this.scene.canvas, { role: "slider", ariaLabel: "Pull the bead" });
    this.title = element(stage, "span");
    this.graph = new Graph(element(pictures, "canvas", { role: "img", ariaLabel: alt }));

    const [first, second] = [0, 1].map(() => element(this.root, "div", { className: "wlc-row" }));
    this.controls = record
      ? [pullControls(first, instrument), recordControls(second, instrument, this.log)]
      : [
          modeControls(first, instrument),
          pullControls(first, instrument),
          moleculeControls(second, instrument),
        ];
    this.pause = button(stage, "", () => (this.paused = !this.paused));
    element(this.root, "div", { className: "wlc-note", textContent: NOTE });
  }

  listen() {
    const { instrument, root, scene } = this;
    const { canvas } = scene;
    const place = (event) => event.clientX / scene.zoom / scene.scale;
    canvas.onpointerdown = (event) => {
      if (event.button) return;
      canvas.setPointerCapture(event.pointerId);
      this.grip = instrument.setting.hand - place(event);
    };
    canvas.onpointermove = (event) => {
      if (this.grip !== null) instrument.move(instrument.nearest("hand", this.grip + place(event)));
    };
    canvas.onlostpointercapture = () => {
      this.grip = null;
      this.wake();
    };
    root.onkeydown = (event) => {
      const plain = !(event.altKey || event.ctrlKey || event.metaKey);
      const pressing = event.key === "Enter" && !event.shiftKey && event.target.matches("button");
      if (!plain || !(event.key in KEYS || pressing)) return;
      event.stopPropagation(); // or JupyterLab would take the key for itself
      if (event.target !== canvas) return;
      event.preventDefault();
      instrument.move(instrument.index + KEYS[event.key]);
    };
    // After a click, the arrow keys pull again, and Space goes on to the next slide.
    root.onclick = (event) => {
      if (event.detail && event.target.matches("button")) canvas.focus({ preventScroll: true });
    };
    for (const kind of ["pointerdown", "pointermove", "keydown", "input", "click"]) {
      root.addEventListener(kind, () => {
        if (kind === "pointermove" && this.grip === null) return;
        this.touched = true;
        this.wake();
      });
    }
    this.observers = [
      new ResizeObserver(() => this.wake()),
      new IntersectionObserver((entries) => {
        this.visible = entries.at(-1).isIntersecting;
        this.wake();
      }),
    ];
    for (const observer of this.observers) observer.observe(root);
  }

  /** Start the clock. If paused, it runs only long enough to find the averages. */
  wake() {
    this.awakeUntil = performance.now() + 700;
    if (this.request) return;
    this.then = null;
    this.request = requestAnimationFrame((now) => this.tick(now));
  }

  tick(now) {
    const { instrument } = this;
    this.request = 0;
    const seen = this.visible && this.scene.canvas.clientHeight;
    if (!seen && !instrument.recording) return;
    const seconds = Math.min((now - (this.then ?? now)) / 1000, 0.1);
    this.then = now;
    if (!this.paused && !this.touched) this.untouched?.(seconds);
    instrument.advance(seconds, this.paused || !seen);
    if (seen) this.draw();
    if (!this.request && (!this.paused || instrument.busy || now < this.awakeUntil)) {
      this.request = requestAnimationFrame((next) => this.tick(next));
    }
  }

  draw() {
    const { molecule, motion, mode, marker, setting, trap, options } = this.instrument;
    this.scene.draw({
      molecule,
      motion,
      force: mode === "force" ? setting.value || null : marker?.force || null,
      trap: mode === "trap" ? trap : null,
      hidden: options.hidden,
      held: this.grip !== null,
      invite: !this.touched,
    });
    this.drawGraph();
    this.showControls();
  }

  drawGraph() {
    const { graph, instrument } = this;
    const { molecule, mode, marker, options } = instrument;
    const strongest = molecule.greatestForce * molecule.unitForce;
    const pushing = 12 / molecule.length ** 2; // a short chain in a trap may push, as a bent rod does
    const linear = [-0.04 * strongest - pushing * molecule.unitForce, 1.06 * strongest];
    const [least, greatest] = options.forces;
    graph.axes({
      longest: options.hidden ? 1000 * Math.ceil(molecule.L0 / 1000) : 1.02 * molecule.L0,
      forces: options.hidden ? [0.8 * least, 1.25 * greatest] : linear,
      logarithmic: options.hidden,
    });
    if (!options.hidden) graph.fullLength(molecule.L0);
    if (marker && options.record) {
      graph.marker(marker);
      graph.headline(lengthText(marker.extension), instrument.recording ? "on average" : "just now");
    }
    if (options.record) return graph.recorded(this.log.points, mode);

    for (const each of ["force", "trap"]) graph.averages(instrument.averages(each), each);
    if (instrument.averages("trap").length) graph.legend();
    else if (instrument.survey.averages.size === 1) graph.invitation();
    if (!marker) return;
    graph.marker(marker);
    const percent = Math.round((100 * marker.extension) / molecule.L0);
    graph.headline(`${figures(percent)} %`, "of its length");
  }

  /** The page is touched only when something has changed, which spares it a layout. */
  showControls() {
    const { molecule, setting, index, settings, mode, recording, options } = this.instrument;
    const state = [setting, this.paused, recording?.average.count, this.log.points, this.log.note];
    if (state.every((value, k) => this.shown && value === this.shown[k])) return;
    this.shown = state;
    for (const show of this.controls) show();
    this.pause.textContent = this.paused ? "Play" : "Pause";
    this.title.textContent = options.hidden
      ? "Unknown molecule (simulated)"
      : `${lengthText(molecule.L0)} molecule (simulated)`;
    Object.assign(this.scene.canvas, {
      ariaValueMin: 0,
      ariaValueMax: settings[mode].length - 1,
      ariaValueNow: index,
      ariaValueText: this.root.querySelector("input").ariaValueText,
    });
  }

  /** The clock stops by itself, once any point that has been begun is finished. */
  close() {
    this.visible = false;
    for (const observer of this.observers) observer.disconnect();
    this.root.remove();
  }
}
