// Keeps the frames that have come, and chooses what to ask the source for next.
//
// A request is chosen at the moment of sending, and only one is out at a time. So whatever has gone
// stale is never asked for, and no queue can build. A drag has two out: one travels as one is drawn.

const MOST_FRAMES = 700; // kept in the browser
const AHEAD = { resting: 4, watching: 200 }; // frames fetched before they are wanted
const LIKELY_AHEAD = 2; // While the viewer steps by hand, only these come before the neighbours.
const PATIENCE = 700; // ms before the viewer is told of a wait

// How long, in ms, fetching ahead rests, so that Python is free for what the viewer does next.
const REST = { afterStep: 120, afterChange: 300 };

class Fetcher {
  constructor(player, source) {
    this.player = player;
    this.source = source;
    this.frames = new Map(); // by index
    this.pointerEvents = []; // yet to be sent
    this.unanswered = 0;
    this.isActing = false; // Python has yet to answer something that the pointer or a key did.
    this.lastAsked = null; // the index in the latest request
    this.awaited = null; // the index last asked for because the viewer wanted it
    this.restUntil = 0;
    this.timers = {};
    this.isClosed = false;
  }

  // If there are too many frames, the one furthest from the viewer goes.
  keep(frame) {
    this.frames.set(frame.index, frame);
    if (this.frames.size <= (this.source.mostFrames ?? MOST_FRAMES)) return;
    const distance = (index) => Math.abs(index - this.player.index);
    const further = (a, b) => (distance(a) > distance(b) ? a : b);
    this.frames.delete([...this.frames.keys()].reduce(further));
  }

  // The frame, if it has come and its picture is decoded, or if it could not be drawn.
  ready(index) {
    const frame = this.frames.get(index);
    return frame?.element || frame?.error ? frame : undefined;
  }

  rest(milliseconds) {
    this.restUntil = performance.now() + milliseconds;
  }

  sendPointer(event) {
    if (this.pointerEvents.at(-1)?.action === "move") this.pointerEvents.pop(); // It is stale.
    const last = this.pointerEvents.at(-1);
    const isRepeat = event.key === "arrow" && last?.key === "arrow" && last.handle === event.handle;
    if (isRepeat) Object.assign(last, { x: last.x + event.x, y: last.y + event.y });
    else this.pointerEvents.push(event);
    this.isActing = true;
    this.rest(REST.afterChange);
    this.askNext();
  }

  answered() {
    const stage = this.player.stage;
    this.unanswered = Math.max(0, this.unanswered - 1);
    if (!stage.isDragging && this.unanswered === 0) stage.marker.hidden = true;
    if (this.isActing && this.unanswered === 0 && this.pointerEvents.length === 0) {
      this.isActing = false;
      this.player.voice.speakSoon();
    }
    clearTimeout(this.timers.notice);
    stage.notice.textContent = "";
    this.askNext();
  }

  // No request that is out will be answered.
  forgetRequests() {
    this.unanswered = 0;
    this.answered();
  }

  // Send the most urgent request: the pointer, then the frame wanted, then frames ahead.
  askNext() {
    const player = this.player;
    const mostOut = this.pointerEvents.length ? 2 : 1;
    if (this.unanswered >= mostOut || player.count === 0 || this.isClosed) return;
    const index = player.index;
    const scale = player.stage.scale(player.isProjector);
    if (this.pointerEvents.length) {
      this.ask({ ...this.pointerEvents.shift(), index, scale });
    } else if (player.statusError && index === this.lastAsked) {
      // To ask again would only fail again.
    } else if (this.lacks(index, scale)) {
      this.awaited = index;
      this.ask({ index, scale });
    } else {
      this.askAhead(scale);
    }
  }

  askAhead(scale) {
    const player = this.player;
    clearTimeout(this.timers.rest);
    const restLeft = this.restUntil - performance.now();
    if (restLeft > 0) {
      this.timers.rest = setTimeout(() => this.askNext(), restLeft);
      return;
    }
    const isHidden = player.stage.element.offsetWidth === 0;
    if (player.stage.isDragging || player.errorText || isHidden) return;
    const index = this.guesses().find((guess) => this.lacks(guess, scale));
    if (index === undefined) return;
    this.awaited = null;
    this.ask({ index, scale, isGuess: true });
  }

  // The frames that the viewer may want next, the likeliest first.
  guesses() {
    const { index, stride, perStep, isRunning, isPlaying, timeline, root } = this.player;
    const isWatched = isRunning || root.matches(":focus-within");
    const depth = this.source.ahead ?? (isWatched ? AHEAD.watching : AHEAD.resting);
    const ahead = Array.from({ length: depth }, (_, i) => index + (i + 1) * stride);
    const neighbours = [index + 1, index - 1, index + perStep, index - perStep];
    const goesStraightOn = isPlaying || timeline.stops;
    const likely = goesStraightOn ? ahead : ahead.slice(0, LIKELY_AHEAD);
    return [...likely, ...neighbours, ...ahead];
  }

  // Is there such a frame, and has it yet to come at this scale or a larger one?
  lacks(index, scale) {
    if (index < 0 || index >= this.player.count) return false;
    const frame = this.frames.get(index);
    return frame === undefined || frame.scale < scale;
  }

  ask(message) {
    this.unanswered += 1;
    this.lastAsked = message.index;
    clearTimeout(this.timers.notice);
    this.timers.notice = setTimeout(() => {
      const isViewerWaiting = message.action || !this.frames.has(this.player.index);
      if (isViewerWaiting) this.player.stage.notice.textContent = "Waiting for Python…";
    }, PATIENCE);
    this.source.request(message);
  }

  close() {
    this.isClosed = true;
    Object.values(this.timers).forEach(clearTimeout);
  }
}
