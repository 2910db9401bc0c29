// Shows frames that Python has drawn. It serves both the notebook and the exported page.
//
// A `source` supplies the frames:
//   request(message)  answers later, by calling the player's `receive` and then `answered`
//   report(state)     is told where the viewer is, and of "predict first" and full screen
// A request is chosen at the moment of sending, and only one is out at a time. So whatever has gone
// stale is never asked for, and no queue can build. A drag has two out: one travels as one is drawn.

const MOST_FRAMES = 700; // kept in the browser
const AHEAD = { resting: 4, watching: 200 }; // frames fetched ahead while idle
const SPEEDS = [0.5, 1, 2, 5, 10, 20]; // frames a second
const SMOOTH_SPEEDS = [0.25, 0.5, 1, 1.5, 2]; // times a smooth film's own pace

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function button(parent, textContent, onclick, className = "", title = "") {
  return add(parent, "button", { type: "button", textContent, onclick, className, title, ariaLabel: title || null });
}

class Player {
  constructor(parent, source) {
    this.source = source;
    this.frames = new Map();
    this.timeline = { steps: 0, phases: [], jumps: {} };
    this.index = 0; // the frame wanted, which may not have come yet
    this.stride = 1; // of the last move, as a guess at the next
    this.goal = null; // the frame that the player is running to. Infinity is Play
    this.unanswered = 0;
    this.pointerEvents = [];
    this.timers = {};
    const ariaLabel = "Player. Arrow keys step, and space plays.";
    this.root = add(parent, "div", { className: "lfn-player", tabIndex: 0, role: "group", ariaLabel });
    this.build();
    this.listen();
  }

  // What has the class lfn-basic stays in sight when the controls are folded.
  build() {
    this.stage = add(this.root, "div", { className: "lfn-stage" });
    this.marker = add(this.stage, "div", { className: "lfn-marker", hidden: true });
    this.notice = add(this.stage, "div", { className: "lfn-notice" });
    const words = add(this.root, "div", { className: "lfn-words" });
    this.heading = add(words, "b", { className: "lfn-heading" });
    this.caption = add(words, "span", { className: "lfn-caption" });
    this.error = add(this.root, "div", { className: "lfn-error", role: "alert" });

    const bar = add(this.root, "div", { className: "lfn-bar" });
    const transport = (this.transport = add(bar, "div", { className: "lfn-transport" }));
    button(transport, "«", () => this.move(-this.perStep), "lfn-phased", "Back one iteration (↑)");
    button(transport, "‹", () => this.move(-1), "lfn-basic", "Back (←)");
    this.playButton = button(transport, "Play", () => this.play(!this.playing), "lfn-basic lfn-play");
    button(transport, "›", () => this.move(1), "lfn-basic", "Forward (→)");
    button(transport, "»", () => this.move(this.perStep), "lfn-phased", "Forward one iteration (↓)");
    this.slider = add(transport, "input", { type: "range", min: 1, className: "lfn-slider" });
    this.slider.oninput = () => this.jump((this.slider.value - 1) * this.perStep + this.phase);
    this.tabs = add(transport, "span", { className: "lfn-tabs" });
    this.jumps = add(transport, "span", { className: "lfn-tabs" });
    this.speed = add(transport, "select", { title: "Speed of play" });
    this.predictButton = button(transport, "Predict first", () => {
      this.setPredicting(!this.predicting);
      this.source.report({ index: this.index, predicts: this.predicting });
    }, "lfn-phased");
    button(bar, "Full screen", () => this.toggleFullScreen(), "lfn-full");
    this.moreButton = button(bar, "More", () => this.unfold(!this.unfolded));
  }

  listen() {
    this.closing = new AbortController();
    const options = { capture: true, signal: this.closing.signal };
    // Notebook 7 takes keys on their way down to the player, so listen further up still.
    addEventListener("keydown", (event) => event.composedPath().includes(this.root) && this.key(event), options);
    addEventListener("fullscreenchange", () => {
      if (this.screen.matches(":fullscreen") === Boolean(this.projector)) return;
      this.projector = !this.projector;
      this.unfold(false);
      this.source.report({ index: this.index, projector: this.projector });
    }, options);
    this.root.addEventListener("focusin", () => this.pump());
    this.root.addEventListener("click", (event) => {
      // After a click, space should play rather than press that button again.
      if (event.detail && event.target.tagName !== "SELECT") this.root.focus({ preventScroll: true });
    });
    for (const [type, action] of Object.entries({ down: "down", move: "move", up: "up", cancel: "up" })) {
      this.stage.addEventListener(`pointer${type}`, (event) => this.pointer(action, event));
    }
    this.resizing = new ResizeObserver(() => this.pump());
    this.resizing.observe(this.stage);
  }

  get perStep() { return this.timeline.phases.length || 1; }
  get count() { return this.timeline.steps * this.perStep; }
  get phase() { return this.index % this.perStep; }
  get playing() { return this.goal === Infinity; }
  get screen() { return this.root.closest(".lfn-view") ?? this.root; } // what goes full screen
  get playStride() { return this.speed.value.endsWith("step") ? this.perStep : 1; }

  // How many pixels of the screen one pixel of the figure covers, in steps. A projector gets its fill.
  get scale() {
    const shown = this.pictureBox().fit * devicePixelRatio;
    const steps = this.projector ? Math.min(2, Math.ceil(4 * shown) / 4) : Math.min(1.5, Math.round(2 * shown) / 2);
    return Math.max(1, steps) || 1;
  }

  pictureBox() {
    const { left, top, width, height } = this.stage.getBoundingClientRect();
    const fit = Math.min(width / this.timeline.width, height / this.timeline.height);
    const [w, h] = [fit * this.timeline.width, fit * this.timeline.height];
    return { left: left + (width - w) / 2, top: top + (height - h) / 2, fit };
  }

  // ---- What the source tells the player

  // A new version means that every frame held so far is out of date.
  load(version, timeline, index) {
    if (version !== this.version) this.frames.clear();
    if (JSON.stringify(timeline) !== JSON.stringify(this.timeline)) this.layOut(timeline);
    this.version = version;
    this.index = Math.min(index, this.count - 1);
  }

  // `frame` has version, index, scale, heading, caption, question and a promise of a picture.
  async receive(frame) {
    if (frame.version !== this.version) return;
    this.frames.set(frame.index, frame);
    if (this.frames.size > (this.source.mostFrames ?? MOST_FRAMES)) {
      const away = (index) => Math.abs(index - this.index);
      this.frames.delete([...this.frames.keys()].reduce((a, b) => (away(a) > away(b) ? a : b)));
    }
    frame.element = await frame.picture;
    // During a drag, a frame that is already out of date is still better than an older one.
    const isNewest = frame.version > (this.shown?.version ?? -1) || this.late === frame.index;
    if (frame.index === this.index && frame.version === this.version) this.update();
    else if (isNewest && !this.frames.get(this.index)?.element) this.show(frame);
  }

  answered() {
    this.unanswered = Math.max(0, this.unanswered - 1);
    if (!this.dragging && !this.unanswered) this.marker.hidden = true;
    clearTimeout(this.timers.notice);
    this.notice.textContent = "";
    this.pump();
  }

  setStatus({ error, notice }) {
    this.error.textContent = error ?? "";
    this.notice.textContent = notice ?? "";
    if (error) this.play(false);
  }

  setPredicting(on) {
    this.predicting = on;
    this.asking = false;
    this.predictButton.ariaPressed = on;
    this.update();
  }

  layOut(timeline) {
    const { steps, phases, jumps, unit, width, height, seconds } = timeline;
    this.timeline = timeline;
    this.stage.style.aspectRatio = `${width} / ${height}`;
    this.stage.style.setProperty("--lfn-width", `${timeline.shownWidth ?? 1.3 * width}px`);
    this.transport.hidden = this.count < 2;
    Object.assign(this.slider, { max: steps, ariaLabel: unit });
    for (const each of this.root.querySelectorAll(".lfn-phased")) each.hidden = !phases.length;
    this.unfold(this.unfolded);
    this.jumps.replaceChildren();
    for (const name of Object.keys(jumps)) {
      button(this.jumps, name, () => this.jump(jumps[name].find((at) => at > this.index)));
    }
    if (this.speed.length) return; // A view keeps its phases and its speeds for life.
    phases.forEach((name, i) => {
      button(this.tabs, name[0].toUpperCase() + name.slice(1), () => this.jump(this.index - this.phase + i));
    });
    const usual = seconds ? 1 : timeline.speed ?? (phases.length ? 1 : 5);
    const rates = [...new Set([...(seconds ? SMOOTH_SPEEDS : SPEEDS), usual])].sort((a, b) => a - b);
    for (const [kind, name] of phases.length ? [["phase", "phase"], ["step", unit]] : [["step", unit]]) {
      for (const rate of rates) {
        const textContent = seconds ? `${rate}×` : `${rate} ${name}${rate === 1 ? "" : "s"}/s`;
        add(this.speed, "option", { value: `${rate} ${kind}`, textContent });
      }
    }
    this.speed.value = `${usual} ${phases.length ? "phase" : "step"}`;
  }

  // ---- What the viewer does

  // With "predict first", a move to the next phase first asks its question.
  move(stride) {
    if (this.timeline.stops) return this.glide(stride);
    this.play(false);
    const wasAsking = this.asking;
    this.asking = this.predicting && stride === 1 && !wasAsking && this.index < this.count - 1;
    if (this.asking || (wasAsking && stride === -1)) this.update();
    else this.go(this.index + stride, stride);
  }

  // Run to the next stop in that direction. A second press cuts the first run short.
  glide(stride) {
    if (Number.isFinite(this.goal) && stride === this.stride) this.go(this.goal, stride);
    const beyond = this.timeline.stops.filter((at) => (at - this.index) * stride > 0);
    this.run(stride > 0 ? beyond[0] ?? this.count - 1 : beyond.at(-1) ?? 0);
  }

  jump(index) {
    this.play(false);
    if (index !== undefined) this.go(index, 1);
  }

  go(index, stride) {
    this.index = Math.max(0, Math.min(this.count - 1, index));
    this.stride = stride;
    this.asking = false;
    this.restUntil = this.goal !== null ? 0 : performance.now() + 120;
    clearTimeout(this.timers.report);
    this.timers.report = setTimeout(() => this.source.report({ index: this.index }), 150);
    this.update();
  }

  play(on) {
    const rewinds = on && this.index === this.count - 1;
    if (rewinds) this.index = 0; // It is not in sight yet, so it will have its time.
    this.run(on && this.count > 1 ? Infinity : null);
    if (rewinds) this.go(0, this.playStride);
  }

  run(goal) {
    clearTimeout(this.timers.play);
    const pauses = goal === null && this.goal !== null && this.shown?.version === this.version;
    this.goal = goal;
    this.playButton.textContent = this.playing ? "Pause" : "Play";
    this.due = performance.now();
    if (pauses) this.go(this.shown.index, this.stride); // on what is in sight
    else if (goal !== null && this.shown?.index === this.index) this.tick();
  }

  // The clock for the next frame starts when this one shows, so play never outruns drawing.
  tick() {
    const stride = this.goal < this.index ? -1 : this.playStride;
    if (this.index === Math.min(this.goal, this.count - 1)) this.run(null);
    else this.go(this.index + stride, stride);
  }

  key(event) {
    const isOwnKey = event.target.tagName === "SELECT" ||
      (event.key === " " && event.target.tagName === "BUTTON");
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || isOwnKey) return;
    const action = this.count > 1 && {
      ArrowRight: () => this.move(1),
      PageDown: () => this.move(1),
      ArrowLeft: () => this.move(-1),
      PageUp: () => this.move(-1),
      ArrowDown: () => this.move(this.perStep),
      ArrowUp: () => this.move(-this.perStep),
      Home: () => this.jump(0),
      End: () => this.jump(this.count - 1),
      " ": () => this.play(!this.playing),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  pointer(action, event) {
    const box = this.pictureBox();
    const [x, y] = [(event.clientX - box.left) / box.fit, (event.clientY - box.top) / box.fit];
    const area = this.timeline.areas?.find(({ box: [left, top, width, height] }) =>
      x >= left && x <= left + width && y >= top && y <= top + height);
    if (!this.dragging) {
      this.stage.style.cursor = area?.cursor ?? "";
      this.stage.title = area?.hint ?? "";
      if (action !== "down" || !area || event.button) return;
      this.stage.setPointerCapture(event.pointerId);
      this.play(false);
      this.marker.style.background = area.marker ?? "";
    } else if (action === "move" && this.marker.style.background) {
      this.marker.hidden = false; // It follows the pointer at once, ahead of Python's picture.
      this.marker.style.translate = `${event.offsetX}px ${event.offsetY}px`;
    }
    this.dragging = action !== "up";
    if (this.pointerEvents.at(-1)?.action === "move") this.pointerEvents.pop(); // It is out of date.
    this.pointerEvents.push({ action, x, y });
    this.restUntil = performance.now() + 300;
    this.pump();
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.screen.requestFullscreen();
    this.root.focus();
  }

  // In the plain form and in full screen, most controls wait behind "More".
  unfold(on) {
    const folds = Boolean(this.timeline.plain || this.projector);
    this.unfolded = on;
    Object.assign(this.moreButton, { hidden: !folds, textContent: on ? "Less" : "More" });
    this.root.classList.toggle("lfn-folded", folds && !on);
  }

  // ---- Showing and fetching

  update() {
    const frame = this.frames.get(this.index);
    if (frame?.element) this.show(frame);
    this.slider.value = Math.floor(this.index / this.perStep) + 1;
    [...this.tabs.children].forEach((tab, i) => (tab.ariaPressed = i === this.phase));
    for (const jump of this.jumps.children) {
      jump.disabled = !(this.timeline.jumps[jump.textContent].at(-1) > this.index);
    }
    if (this.root.querySelector(":disabled:focus")) this.root.focus({ preventScroll: true });
    this.pump();
  }

  show(frame) {
    const isNew = frame !== this.shown;
    if (isNew) {
      frame.element.alt = frame.element.ariaLabel = `${frame.heading}. ${frame.caption}`;
      if (this.shown) this.shown.element.replaceWith(frame.element);
      else this.stage.prepend(frame.element);
      this.shown = frame;
      Object.assign(this.root.dataset, { index: frame.index, version: frame.version });
    }
    this.heading.textContent = this.asking ? "Predict: " : `${frame.heading}: `;
    const words = this.asking ? frame.question : frame.caption;
    // No line ends in "ρ =" or in "Rule".
    this.caption.textContent = words.replace(/ = |Rule /g, (unbroken) => unbroken.replaceAll(" ", "\u00a0"));
    this.root.classList.toggle("lfn-asking", Boolean(this.asking));
    if (this.goal !== null && isNew && frame.index === this.index) {
      const now = performance.now();
      const skipsHold = !this.playing && this.timeline.stops.includes(frame.index);
      const seconds = skipsHold ? 0 : this.timeline.seconds?.[frame.index] ?? 1;
      this.due = Math.max(this.due + (1000 * seconds) / parseFloat(this.speed.value), now);
      clearTimeout(this.timers.play);
      this.timers.play = setTimeout(() => this.tick(), this.due - now);
    }
  }

  // Send the most urgent request: the pointer, then the frame wanted, then frames ahead.
  pump() {
    if (this.unanswered > (this.pointerEvents.length ? 1 : 0) || !this.count || this.closing.signal.aborted) return;
    const scale = this.scale;
    const lacks = (index) => index >= 0 && index < this.count && !(this.frames.get(index)?.scale >= scale);
    if (this.pointerEvents.length) return this.ask({ ...this.pointerEvents.shift(), index: this.index, scale });
    if (this.error.textContent && this.failed === this.index) return;
    if (lacks(this.index)) return this.ask({ index: (this.late = this.index), scale });
    clearTimeout(this.timers.rest);
    const rest = (this.restUntil ?? 0) - performance.now();
    if (rest > 0) return void (this.timers.rest = setTimeout(() => this.pump(), rest));
    if (this.dragging || this.error.textContent || !this.stage.offsetWidth) return;
    const isWatched = this.goal !== null || this.root.matches(":focus-within");
    const depth = this.source.ahead ?? AHEAD[isWatched ? "watching" : "resting"];
    const ahead = Array.from({ length: depth }, (_, i) => this.index + (i + 1) * this.stride);
    const near = [1, -1, this.perStep, -this.perStep].map((stride) => this.index + stride);
    const index = [...ahead.slice(0, this.playing || this.timeline.stops ? depth : 2), ...near, ...ahead].find(lacks);
    if (index !== undefined) this.ask({ index, scale, isGuess: true });
  }

  ask(message) {
    this.unanswered += 1;
    this.failed = message.index;
    if (message.isGuess) this.late = null;
    clearTimeout(this.timers.notice);
    this.timers.notice = setTimeout(() => {
      if (!this.frames.has(this.index) || message.action) this.notice.textContent = "Waiting for Python…";
    }, 700);
    this.source.request(message);
  }

  close() {
    this.closing.abort();
    this.resizing.disconnect();
    Object.values(this.timers).forEach(clearTimeout);
  }
}

// A data URL is quicker than a Blob, whose bytes travel to another process of the browser and back.
function decoded(base64) {
  const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
  return new Promise((resolve) => { image.onload = image.onerror = () => resolve(image); });
}
