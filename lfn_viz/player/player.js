// Shows frames that Python has drawn. It serves both the notebook and the exported page.
//
// A `source` supplies the frames:
//   request(message)  answers later, by calling the player's `receive` and then `answered`
//   report(index)     is told where the viewer is
// Only one request is out at a time, and it is chosen at the moment of sending. So whatever has
// gone stale is never asked for, and no queue can build.

const MOST_FRAMES = 700; // kept in the browser
const AHEAD = { resting: 4, watching: 200 }; // frames fetched ahead while idle
const SPEEDS = [0.5, 1, 2, 5, 10, 20]; // frames a second

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function button(parent, text, title, onclick) {
  const made = add(parent, "button", { type: "button", textContent: text, title, onclick });
  if (title) made.setAttribute("aria-label", title);
  return made;
}

class Player {
  constructor(parent, source) {
    this.source = source;
    this.frames = new Map();
    this.timeline = { steps: 0, phases: [], jumps: {} };
    this.index = 0; // the frame wanted, which may not have come yet
    this.stride = 1; // of the last move, as a guess at the next
    this.pointerEvents = [];
    this.timers = {};
    this.root = add(parent, "div", { className: "lfn-player", tabIndex: 0 });
    this.root.setAttribute("role", "group");
    this.root.setAttribute("aria-label", "Player. Arrow keys step, and space plays.");
    this.build();
    this.listen();
  }

  build() {
    this.stage = add(this.root, "div", { className: "lfn-stage" });
    const words = add(this.root, "div", { className: "lfn-words" });
    this.heading = add(words, "b", { className: "lfn-heading" });
    this.caption = add(words, "span", { className: "lfn-caption" });
    this.notice = add(this.stage, "div", { className: "lfn-notice" });
    this.error = add(this.root, "div", { className: "lfn-error" });
    this.error.setAttribute("role", "alert");

    const bar = add(this.root, "div", { className: "lfn-bar" });
    const transport = (this.transport = add(bar, "div", { className: "lfn-transport" }));
    this.stepButtons = [
      button(transport, "«", "Back one iteration (↑)", () => this.move(-this.perStep)),
      button(transport, "‹", "Back (←)", () => this.move(-1)),
      (this.playButton = button(transport, "Play", "", () => this.play(!this.playing))),
      button(transport, "›", "Forward (→)", () => this.move(1)),
      button(transport, "»", "Forward one iteration (↓)", () => this.move(this.perStep)),
    ];
    this.playButton.className = "lfn-play";
    this.slider = add(transport, "input", { type: "range", min: 1, className: "lfn-slider" });
    this.slider.oninput = () => this.jump((this.slider.value - 1) * this.perStep + this.phase);
    this.tabs = add(transport, "span", { className: "lfn-tabs" });
    this.jumps = add(transport, "span", { className: "lfn-tabs" });
    this.speed = add(transport, "select", { title: "Speed of play" });
    this.predictButton = button(transport, "Predict first", "", () => {
      this.setPredicting(!this.predicting);
      this.source.predict?.(this.predicting);
    });
    button(bar, "Full screen", "", () => this.toggleFullScreen());
  }

  listen() {
    // Notebook 7 takes keys on their way down to the player, so listen further up still.
    this.onKey = (event) => event.composedPath().includes(this.root) && this.key(event);
    window.addEventListener("keydown", this.onKey, true);
    this.root.addEventListener("focusin", () => this.pump());
    this.root.addEventListener("click", (event) => {
      // After a click, space should play rather than press that button again.
      if (event.detail && event.target.tagName !== "SELECT") this.root.focus({ preventScroll: true });
    });
    const send = (action) => (event) => this.pointer(action, event);
    Object.assign(this.stage, {
      onpointerdown: send("down"),
      onpointermove: send("move"),
      onpointerup: send("up"),
      onpointercancel: send("up"),
    });
    this.resizing = new ResizeObserver(() => this.pump());
    this.resizing.observe(this.stage);
  }

  get perStep() { return this.timeline.phases.length || 1; }
  get count() { return this.timeline.steps * this.perStep; }
  get phase() { return this.index % this.perStep; }
  get playStride() { return this.speed.value.endsWith("step") ? this.perStep : 1; }

  // How many pixels of the screen one pixel of the figure covers, in steps of a half.
  get scale() {
    const shown = (this.pictureBox().width * devicePixelRatio) / this.timeline.width;
    return Math.min(document.fullscreenElement ? 2 : 1.5, Math.max(1, Math.round(2 * shown) / 2)) || 1;
  }

  pictureBox() {
    const { left, top, width, height } = this.stage.getBoundingClientRect();
    const fit = Math.min(width / this.timeline.width, height / this.timeline.height);
    const [w, h] = [fit * this.timeline.width, fit * this.timeline.height];
    return { left: left + (width - w) / 2, top: top + (height - h) / 2, width: w, fit };
  }

  // ---- What the source tells the player

  // A new version means that every frame held so far is out of date.
  load(version, timeline, index) {
    if (version !== this.version) this.frames.clear();
    if (JSON.stringify(timeline) !== JSON.stringify(this.timeline)) this.layOut(timeline);
    this.version = version;
    this.index = Math.min(index, this.count - 1);
    this.asking = false;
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
    this.waiting = null;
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
    this.predictButton.setAttribute("aria-pressed", on);
    this.update();
  }

  layOut(timeline) {
    const { steps, phases, jumps, unit, width, height } = timeline;
    const hasNewPhases = !this.speed.length || `${phases}` !== `${this.timeline.phases}`;
    this.timeline = timeline;
    this.stage.style.aspectRatio = `${width} / ${height}`;
    this.stage.style.setProperty("--lfn-width", `${timeline.shownWidth ?? 1.3 * width}px`);
    this.transport.hidden = steps * this.perStep < 2;
    this.slider.max = steps;
    this.slider.setAttribute("aria-label", unit);
    this.stepButtons[0].hidden = this.stepButtons[4].hidden = !phases.length;
    this.predictButton.hidden = !phases.length;
    this.jumps.replaceChildren();
    for (const name of Object.keys(jumps)) {
      button(this.jumps, name, "", () => this.jump(jumps[name].find((at) => at > this.index)));
    }
    if (!hasNewPhases) return;
    this.tabs.replaceChildren();
    phases.forEach((name, i) => {
      const text = name[0].toUpperCase() + name.slice(1);
      button(this.tabs, text, "", () => this.jump(this.index - this.phase + i));
    });
    this.speed.replaceChildren();
    const usual = timeline.speed ?? (phases.length ? 1 : 5);
    for (const [kind, name] of phases.length ? [["phase", "phase"], ["step", unit]] : [["step", unit]]) {
      for (const rate of [...new Set([...SPEEDS, usual])].sort((a, b) => a - b)) {
        const textContent = `${rate} ${name}${rate === 1 ? "" : "s"}/s`;
        add(this.speed, "option", { value: `${rate} ${kind}`, textContent });
      }
    }
    this.speed.value = `${usual} ${phases.length ? "phase" : "step"}`;
  }

  // ---- What the viewer does

  // With "predict first", a move to the next phase first asks its question.
  move(stride) {
    this.play(false);
    const wasAsking = this.asking;
    this.asking = this.predicting && stride === 1 && !wasAsking && this.index < this.count - 1;
    if (this.asking || (wasAsking && stride === -1)) this.update();
    else this.go(this.index + stride, stride);
  }

  jump(index) {
    this.play(false);
    if (index !== undefined) this.go(index, 1);
  }

  go(index, stride) {
    this.index = Math.max(0, Math.min(this.count - 1, index));
    this.stride = stride;
    this.asking = false;
    this.restUntil = this.playing ? 0 : performance.now() + 120;
    clearTimeout(this.timers.report);
    this.timers.report = setTimeout(() => this.report(), 150);
    this.update();
  }

  report() {
    this.timers.report = null;
    this.source.report?.(this.index);
  }

  play(on) {
    clearTimeout(this.timers.play);
    if (this.playing && !on && this.shown?.version === this.version) {
      this.playing = false;
      this.go(this.shown.index, this.stride); // Pause on what is in sight.
    }
    this.playing = on && this.count > 1;
    this.playButton.textContent = this.playing ? "Pause" : "Play";
    if (!this.playing) return;
    this.due = performance.now();
    if (this.index === this.count - 1) this.go(0, this.playStride);
    else if (this.shown) this.tick();
  }

  // The clock for the next frame starts when this one shows, so play never outruns drawing.
  tick() {
    const stride = this.playStride;
    if (this.index === this.count - 1) this.play(false);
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
    }
    this.dragging = action !== "up";
    if (action === "move" && this.pointerEvents.at(-1)?.action === "move") this.pointerEvents.pop();
    this.pointerEvents.push({ action, x, y });
    this.restUntil = performance.now() + 300;
    this.pump();
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else (this.root.closest(".lfn-view") ?? this.root).requestFullscreen();
    this.root.focus();
  }

  // ---- Showing and fetching

  update() {
    const frame = this.frames.get(this.index);
    if (frame?.element) this.show(frame);
    this.slider.value = Math.floor(this.index / this.perStep) + 1;
    [...this.tabs.children].forEach((tab, i) => tab.setAttribute("aria-pressed", i === this.phase));
    for (const jump of this.jumps.children) {
      jump.disabled = !(this.timeline.jumps[jump.textContent].at(-1) > this.index);
    }
    if (this.root.querySelector(":disabled:focus")) this.root.focus({ preventScroll: true });
    this.pump();
  }

  show(frame) {
    const isNew = frame !== this.shown;
    if (isNew) {
      frame.element.setAttribute("aria-label", `${frame.heading}. ${frame.caption}`);
      if (frame.element.tagName === "IMG") frame.element.alt = `${frame.heading}. ${frame.caption}`;
      if (this.shown) this.shown.element.replaceWith(frame.element);
      else this.stage.prepend(frame.element);
      this.shown = frame;
      Object.assign(this.root.dataset, { index: frame.index, version: frame.version });
    }
    this.heading.textContent = this.asking ? "Predict: " : `${frame.heading}: `;
    const words = this.asking ? frame.question : frame.caption;
    this.caption.textContent = words.replaceAll(" = ", "\u00a0=\u00a0"); // No line ends in "ρ =".
    this.root.classList.toggle("lfn-asking", Boolean(this.asking));
    if (this.playing && isNew && frame.index === this.index) {
      const now = performance.now();
      this.due = Math.max(this.due + 1000 / parseFloat(this.speed.value), now);
      clearTimeout(this.timers.play);
      this.timers.play = setTimeout(() => this.tick(), this.due - now);
    }
  }

  // Send the most urgent request: the pointer, then the frame wanted, then frames ahead.
  pump() {
    if (this.waiting || !this.count || this.closed) return;
    const scale = this.scale;
    const lacks = (index) => index >= 0 && index < this.count && !(this.frames.get(index)?.scale >= scale);
    if (this.pointerEvents.length) return this.ask({ ...this.pointerEvents.shift(), index: this.index, scale });
    if (this.error.textContent && this.failed === this.index) return;
    if (lacks(this.index)) return this.ask({ index: (this.late = this.index), scale });
    clearTimeout(this.timers.rest);
    const rest = (this.restUntil ?? 0) - performance.now();
    if (rest > 0) return void (this.timers.rest = setTimeout(() => this.pump(), rest));
    if (this.dragging || this.error.textContent || !this.stage.offsetWidth) return;
    const isWatched = this.playing || this.root.matches(":focus-within");
    const depth = this.source.ahead ?? AHEAD[isWatched ? "watching" : "resting"];
    const ahead = Array.from({ length: depth }, (_, i) => this.index + (i + 1) * this.stride);
    const near = [1, -1, this.perStep, -this.perStep].map((stride) => this.index + stride);
    const index = [...ahead.slice(0, this.playing ? depth : 2), ...near, ...ahead].find(lacks);
    if (index !== undefined) this.ask({ index, scale, isGuess: true });
  }

  ask(message) {
    this.waiting = message;
    this.failed = message.index;
    if (message.isGuess) this.late = null;
    this.timers.notice = setTimeout(() => {
      if (!this.frames.has(this.index) || message.action) this.notice.textContent = "Waiting for Python…";
    }, 700);
    this.source.request(message);
  }

  close() {
    this.closed = true;
    this.resizing.disconnect();
    window.removeEventListener("keydown", this.onKey, true);
    Object.values(this.timers).forEach(clearTimeout);
  }
}

async function decoded(url) {
  const image = Object.assign(new Image(), { src: url, draggable: false });
  await new Promise((resolve) => { image.onload = image.onerror = resolve; });
  return image;
}
