// What a screen reader says. It waits until the player is at rest, so that Play, a drag or a key
// that is held down is announced once, at its end.

const SETTLING = 250; // ms

class Voice {
  constructor(player) {
    this.player = player;
    this.element = add(player.root, "div", { className: "lfn-heard lfn-voice" });
    this.news = add(this.element, "p");
    this.speech = add(this.element, "p");
  }

  speakSoon() {
    if (!this.element.ariaLive) this.begin();
    clearTimeout(this.player.timers.voice);
    this.player.timers.voice = setTimeout(() => this.speakIfAtRest(), SETTLING);
  }

  // The region begins with the first frame's words, and with no news of the handles.
  begin() {
    if (!this.player.shown) return;
    this.player.stage.handles.news();
    this.speech.textContent = this.words;
    this.element.ariaLive = "polite";
  }

  get words() {
    const { shown, isAsking } = this.player;
    return isAsking ? `Predict: ${shown.spokenQuestion}` : (shown.speech ?? "");
  }

  speakIfAtRest() {
    const { shown, index, version, isRunning, stage, fetcher } = this.player;
    const hasCome = shown?.index === index && shown.version === version;
    if (!hasCome || isRunning || stage.press || fetcher.isActing) return;
    const news = stage.handles.news();
    const words = this.words;
    if (!news && words === this.speech.textContent) return;
    this.news.textContent = news;
    change(this.speech, { textContent: words });
  }
}
