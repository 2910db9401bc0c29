// What a screen reader says. It waits until the player is at rest, so that Play, a drag or a key
// that is held down is announced once, at its end.

const SETTLING = 250; // ms
const LINGERING = 5000; // ms. Left for longer, an announcement would be read again with the page.

const sentencesOf = (text) => text.split(/(?<=\.) /);

class Voice {
  constructor(player) {
    this.player = player;
    this.words = null; // the latest that were spoken, or those of the first frame
    const element = add(player.root, "div", { className: "lfn-heard lfn-voice" });
    this.caption = add(element, "p"); // to be read at any time
    this.announcement = add(element, "p", { ariaLive: "polite" });
  }

  speakSoon() {
    // The first frame is not announced, since a notebook may hold many players.
    if (this.words === null && this.player.shown) this.news();
    this.after(SETTLING, "voice", () => this.speakIfAtRest());
  }

  speakIfAtRest() {
    const { shown, index, version, isRunning, stage, fetcher } = this.player;
    const hasCome = shown?.index === index && shown.version === version;
    if (!hasCome || isRunning || stage.press || fetcher.isActing) return;
    const news = this.news();
    if (!news) return;
    this.announcement.textContent = news;
    this.after(LINGERING, "silence", () => this.announcement.replaceChildren());
  }

  // What has changed since this was last called: the places of handles, and then the words.
  news() {
    const { shown, isAsking, stage } = this.player;
    const words = isAsking ? `Predict: ${shown.spokenQuestion}` : (shown.speech ?? "");
    const old = this.words ?? "";
    this.words = words;
    change(this.caption, { textContent: words });
    const moves = stage.handles.news();
    if (!moves) return words === old ? "" : words;
    // After a move, the sentences that still hold would only delay the news.
    const fresh = sentencesOf(words).filter((sentence) => !sentencesOf(old).includes(sentence));
    const hasNewHeading = words.startsWith(fresh[0]); // such as "You dropped x 1", which leads
    return (hasNewHeading ? [...fresh, moves] : [moves, ...fresh]).join(" ");
  }

  after(milliseconds, name, action) {
    clearTimeout(this.player.timers[name]);
    this.player.timers[name] = setTimeout(action, milliseconds);
  }
}
