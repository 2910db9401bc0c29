// Moves through frames that Python has drawn. It serves both the notebook and the exported page.
//
// A `source` supplies the frames:
//   request(message)   answers later, by calling the player's `receive` and then `answered`
//   report(state)      is told where the viewer is, and of "predict first" and full screen
//   mostFrames, ahead  if given, how many frames to keep, and to fetch before they are wanted
//
// The viewer changes the frame in four ways, all of which end in `setIndex`:
//   move    by a key or an arrow button, to a frame near by
//   jump    by the slider or a named button, to any frame
//   play    frame after frame, at the chosen speed, to the last
//   glide   frame after frame, to the next stop. In a smooth film, a move is a glide.

const REPORT_DELAY = 150; // ms for which the viewer stays on a frame before the source is told

class Player {
  constructor(parent, source) {
    this.source = source;
    this.timeline = { steps: 0, phases: [], jumps: {} }; // as __init__.py describes
    this.version = null; // Frames of any other version are out of date.
    this.index = 0; // the frame wanted, which may not have come yet
    this.shown = null; // the frame in sight
    this.stride = 1; // of the last move, as a guess at the next
    this.motion = "resting"; // or "playing" or "gliding", in which the player runs by itself
    this.glideEnd = 0; // the frame at which a glide ends
    this.due = 0; // when it is time for the next frame, while the player runs
    this.isPredicting = false;
    this.isAsking = false; // A question stands in place of the caption.
    this.isProjector = false;
    this.statusError = ""; // from what the viewer last did, and not from drawing a frame
    this.timers = {};
    this.fetcher = new Fetcher(this, source);
    this.build(parent);
    this.listen();
  }

  build(parent) {
    this.root = add(parent, "div", { className: "lfn-player", tabIndex: 0, role: "group" });
    this.stage = new Stage(this.root, (event) => this.drag(event));
    // The voice has these words in a form that is read out rightly.
    this.words = add(this.root, "div", { className: "lfn-words", ariaHidden: true });
    const words = add(this.words, "div");
    this.heading = add(words, "b", { className: "lfn-heading" });
    this.caption = add(words, "span", { className: "lfn-caption" });
    this.voice = new Voice(this);
    this.error = add(this.root, "div", { className: "lfn-error", role: "alert" });
    this.bar = new Bar(this);
    const region = { role: "region", ariaLabel: "Numbers", tabIndex: 0 }; // Keys can scroll it.
    this.tables = add(this.root, "div", { className: "lfn-tables", hidden: true, ...region });
  }

  listen() {
    this.closing = new AbortController();
    const { signal } = this.closing;
    keepKeys(this, signal);
    window.addEventListener("fullscreenchange", () => this.followFullScreen(), { signal });
    this.root.addEventListener("focusin", () => this.fetcher.askNext());
    this.root.addEventListener("click", (event) => {
      // After a click, space should play rather than press that button again.
      const isByMouse = event.detail > 0;
      if (isByMouse && !event.target.matches("select, .lfn-handle")) this.focus();
    });
    this.resizing = new ResizeObserver(() => {
      this.stage.handles.place();
      this.fetcher.askNext();
    });
    this.resizing.observe(this.stage.element);
  }

  close() {
    this.closing.abort();
    this.resizing.disconnect();
    this.fetcher.close();
    Object.values(this.timers).forEach(clearTimeout);
  }

  get perStep() { return this.timeline.phases.length || 1; }
  get count() { return this.timeline.steps * this.perStep; }
  get lastIndex() { return this.count - 1; }
  get step() { return Math.floor(this.index / this.perStep); }
  get phase() { return this.index % this.perStep; }
  get isRunning() { return this.motion !== "resting"; }
  get isPlaying() { return this.motion === "playing"; }
  get isGliding() { return this.motion === "gliding"; }
  get playStride() { return this.bar.playsWholeSteps ? this.perStep : 1; }
  get errorText() { return this.statusError || this.shown?.error || ""; }
  get screen() { return this.root.closest(".lfn-view") ?? this.root; } // what goes full screen

  // Its name, and the keys that act in this view.
  get hint() {
    // In its browse mode, a screen reader keeps the arrow keys for itself.
    const stepping = "Player. Page Down and Page Up step, and space plays";
    const parts = [this.count > 1 ? stepping : "Picture"];
    if (this.stage.handles.all.length) parts.push("Tab goes to its handles");
    return parts.join(". ");
  }

  // Where the jump of this name leads from here, if anywhere.
  nextJump(name) {
    return this.timeline.jumps[name].find((index) => index > this.index);
  }

  // ---- What the source tells the player

  load(version, timeline, index) {
    if (version !== this.version) this.fetcher.frames.clear();
    if (JSON.stringify(timeline) !== JSON.stringify(this.timeline)) {
      this.timeline = timeline;
      this.stage.layOut(timeline);
      this.bar.layOut(timeline);
      change(this.root, { ariaLabel: this.hint });
      this.words.dataset.room = timeline.room ?? "";
    }
    this.version = version;
    const wanted = Math.min(index, this.lastIndex);
    if (wanted !== this.index) this.isAsking = false; // A question outlasts a redraw, not a move.
    this.index = wanted;
  }

  // `frame` has version, index, scale, a promise of a picture, and the words of words.py.
  // One that could not be drawn has an error in place of the picture and the words.
  async receive(frame) {
    if (frame.version !== this.version) return;
    this.fetcher.keep(frame);
    frame.element = await frame.picture;
    if (frame.index === this.index && frame.version === this.version) {
      this.update();
      return;
    }
    // During a drag, a frame that is already out of date is still better than an older one.
    const isNewerVersion = this.shown === null || frame.version > this.shown.version;
    const isNewer = isNewerVersion || frame.index === this.fetcher.awaited;
    if (isNewer && !this.fetcher.ready(this.index)) this.show(frame);
  }

  answered() {
    this.fetcher.answered();
  }

  setStatus({ error, notice }) {
    this.statusError = error ?? "";
    this.showError();
    this.stage.notice.textContent = notice ?? "";
    if (error) this.pause();
  }

  setPredicting(isPredicting) {
    this.isPredicting = isPredicting;
    if (!isPredicting) this.isAsking = false;
    this.bar.predictButton.ariaPressed = isPredicting;
    this.update();
  }

  // ---- What the viewer does

  // Returns whether the key does anything here. keys.js decides which keys come this far.
  key(key) {
    const actions = {
      ArrowRight: () => this.moveBy(1),
      PageDown: () => this.moveBy(1),
      ArrowLeft: () => this.moveBy(-1),
      PageUp: () => this.moveBy(-1),
      ArrowDown: () => this.moveBy(this.perStep),
      ArrowUp: () => this.moveBy(-this.perStep),
      Home: () => this.jumpToFrame(0),
      End: () => this.jumpToFrame(this.lastIndex),
      " ": () => this.togglePlay(),
    };
    const acts = this.count > 1 && key in actions;
    if (acts) actions[key]();
    return acts;
  }

  moveBy(stride) {
    if (this.timeline.stops) {
      this.glideToNextStop(stride);
      return;
    }
    this.pause();
    // With "predict first", a move to the next phase first asks its question.
    const frame = this.fetcher.ready(this.index); // One that has yet to come may have a question.
    const hasQuestion = this.index < this.lastIndex && (!frame || Boolean(frame.question));
    const asks = this.isPredicting && !this.isAsking && stride === 1 && hasQuestion;
    const withdrawsQuestion = this.isAsking && stride === -1;
    this.isAsking = asks;
    if (asks || withdrawsQuestion) this.update();
    else this.setIndex(this.index + stride, stride);
  }

  // With no index, as where a button has nowhere left to lead, it only pauses.
  jumpToFrame(index) {
    this.pause();
    if (index !== undefined) this.setIndex(index, 1);
  }

  jumpToPhase(step, phase) {
    this.jumpToFrame(step * this.perStep + phase);
  }

  drag(event) {
    if (event.action === "down") {
      this.pause();
      this.focus(); // A finger that drags makes no click to do this.
    }
    this.fetcher.sendPointer(event);
  }

  togglePlay() {
    if (this.isPlaying) this.pause();
    else this.play();
  }

  togglePredicting() {
    this.setPredicting(!this.isPredicting);
    this.source.report({ index: this.index, predicts: this.isPredicting });
  }

  toggleTables() {
    this.tables.hidden = !this.tables.hidden;
    this.bar.tablesButton.ariaExpanded = !this.tables.hidden;
    this.source.report({ index: this.index, tables: !this.tables.hidden });
    this.showTables();
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.screen.requestFullscreen();
    this.root.focus();
  }

  followFullScreen() {
    const isProjector = this.screen.matches(":fullscreen");
    if (isProjector === this.isProjector) return;
    this.isProjector = isProjector;
    this.bar.followFullScreen();
    this.source.report({ index: this.index, projector: isProjector });
  }

  focus() {
    this.root.focus({ preventScroll: true });
  }

  // ---- Running: playing and gliding

  play() {
    const rewinds = this.index === this.lastIndex;
    if (rewinds) this.index = 0; // It is not in sight yet, so it will have its time.
    this.setMotion(this.count > 1 ? "playing" : "resting");
    if (rewinds) this.setIndex(0, this.playStride);
  }

  glideToNextStop(stride) {
    const isSecondPress = this.isGliding && stride === this.stride;
    if (isSecondPress) this.setIndex(this.glideEnd, stride); // It cuts the first glide short.
    const stops = this.timeline.stops;
    if (stride > 0) this.glideEnd = stops.find((stop) => stop > this.index) ?? this.lastIndex;
    else this.glideEnd = stops.findLast((stop) => stop < this.index) ?? 0;
    this.setMotion("gliding");
  }

  // Stop on the frame in sight, not on one that has yet to come.
  pause() {
    const wasRunning = this.isRunning;
    this.setMotion("resting");
    const isShownUpToDate = this.shown?.version === this.version;
    if (wasRunning && isShownUpToDate) this.setIndex(this.shown.index, this.stride);
  }

  setMotion(motion) {
    clearTimeout(this.timers.play);
    this.motion = motion;
    this.due = performance.now();
    this.bar.playButton.textContent = this.isPlaying ? "Pause" : "Play";
    if (this.isRunning && this.shown?.index === this.index) this.runToNextFrame();
    this.voice.speakSoon();
  }

  runToNextFrame() {
    const end = this.isGliding ? Math.min(this.glideEnd, this.lastIndex) : this.lastIndex;
    const stride = end < this.index ? -1 : this.playStride;
    if (this.index === end) this.pause();
    else this.setIndex(this.index + stride, stride);
  }

  // `show` calls this. The player runs on only from a frame in sight, so it never outruns drawing.
  scheduleNextFrame() {
    const isStop = this.timeline.stops?.includes(this.index);
    const endsGlide = isStop && this.isGliding;
    const seconds = endsGlide ? 0 : (this.timeline.seconds?.[this.index] ?? 1);
    const now = performance.now();
    // A frame that came late is cut short to keep the pace, but a stop has its whole time.
    const start = isStop ? now : this.due;
    this.due = Math.max(start + (1000 * seconds) / this.bar.speed, now);
    clearTimeout(this.timers.play);
    this.timers.play = setTimeout(() => this.runToNextFrame(), this.due - now);
  }

  // ---- Showing

  // The frame shows as soon as it has come. `stride` tells the fetcher which way to look ahead.
  setIndex(index, stride) {
    this.index = Math.max(0, Math.min(this.lastIndex, index));
    this.stride = stride;
    this.isAsking = false;
    this.fetcher.rest(this.isRunning ? 0 : REST.afterStep);
    clearTimeout(this.timers.report);
    this.timers.report = setTimeout(() => this.source.report({ index: this.index }), REPORT_DELAY);
    this.update();
  }

  update() {
    const frame = this.fetcher.ready(this.index);
    if (frame) this.show(frame);
    this.bar.showPosition();
    this.fetcher.askNext();
  }

  show(frame) {
    const isNew = frame !== this.shown;
    this.shown = frame;
    if (frame.index === this.index && !frame.question) this.isAsking = false;
    this.showWords(frame);
    this.voice.speakSoon();
    if (!isNew) return;
    if (!frame.error) this.stage.show(frame.element, frame.description);
    this.showTables();
    this.showError();
    this.root.classList.toggle("lfn-failed", Boolean(frame.error));
    this.root.dataset.index = frame.index;
    this.root.dataset.version = frame.version;
    if (!this.isRunning || frame.index !== this.index) return;
    if (frame.error) this.pause();
    else this.scheduleNextFrame();
  }

  // Python has escaped all the text in them.
  showTables() {
    if (!this.tables.hidden) this.tables.innerHTML = this.shown?.tables ?? "";
  }

  showError() {
    change(this.error, { textContent: this.errorText });
  }

  showWords(frame) {
    if (frame.error) {
      const step = Math.floor(frame.index / this.perStep) + 1;
      const place = this.count > 1 ? ` of ${this.timeline.unit} ${step}` : "";
      this.heading.textContent = `This frame${place} could not be drawn.`;
      this.caption.textContent = "";
      this.root.classList.remove("lfn-asking");
      return;
    }
    const words = this.isAsking ? frame.question : frame.caption;
    const unbroken = (phrase) => phrase.replaceAll(" ", "\u00a0");
    this.heading.textContent = this.isAsking ? "Predict: " : `${frame.heading}. `;
    this.caption.textContent = words.replace(/ = |Rule /g, unbroken); // No line ends in "ρ =".
    this.root.classList.toggle("lfn-asking", this.isAsking);
  }
}
