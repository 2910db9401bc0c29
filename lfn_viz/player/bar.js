// The row of controls beneath the picture. Each one calls a method of the player.
//
// Controls of the class lfn-basic stay in sight when the rest are folded away behind "More".
// Those of the class lfn-phased are hidden if the timeline has no phases.

const SPEEDS = [0.5, 1, 2, 5, 10, 20]; // frames a second
const USUAL_SPEEDS = { phase: 1, step: 5 };
const SMOOTH_SPEEDS = [0.25, 0.5, 1, 1.5, 2]; // times a smooth film's own pace

class Bar {
  constructor(player) {
    this.player = player;
    this.isUnfolded = false;
    const bar = add(player.root, "div", { className: "lfn-bar" });
    this.transport = add(bar, "div", { className: "lfn-transport" });
    const button = (text, className, hint, onclick) =>
      addButton(this.transport, text, onclick, { className, hint });

    button("«", "lfn-phased", "Back one iteration (↑)", () => player.moveBy(-player.perStep));
    button("‹", "lfn-basic", "Back (←)", () => player.moveBy(-1));
    this.playButton = button("Play", "lfn-basic lfn-play", "", () => player.togglePlay());
    button("›", "lfn-basic", "Forward (→)", () => player.moveBy(1));
    button("»", "lfn-phased", "Forward one iteration (↓)", () => player.moveBy(player.perStep));
    this.sliderLabel = add(this.transport, "span", { ariaHidden: true });
    this.slider = add(this.transport, "input", { type: "range", min: 1, className: "lfn-slider" });
    this.slider.oninput = () => player.jumpToPhase(this.slider.value - 1, player.phase);
    this.phaseButtons = add(this.transport, "span", { className: "lfn-tabs" });

    const extras = add(this.transport, "span", { className: "lfn-extras" }); // They wrap together.
    this.jumpButtons = add(extras, "span", { className: "lfn-tabs" });
    this.speedMenu = add(extras, "select", { title: "Speed of play", ariaLabel: "Speed of play" });
    this.predictButton = addButton(extras, "Predict first", () => player.togglePredicting());
    this.predictButton.className = "lfn-phased";

    this.tablesButton = addButton(bar, "Numbers", () => player.toggleTables());
    Object.assign(this.tablesButton, { className: "lfn-numbers", ariaExpanded: false });
    this.fullButton = addButton(bar, "Full screen", () => player.toggleFullScreen());
    // The browser forbids it in a page that another site has framed, unless that site allows it.
    Object.assign(this.fullButton, { className: "lfn-full", hidden: !document.fullscreenEnabled });
    this.moreButton = addButton(bar, "More", () => this.unfold(!this.isUnfolded));
  }

  // The value of a speed is a number and what it counts, such as "5 step" or "1 phase".
  get speed() {
    return parseFloat(this.speedMenu.value);
  }

  get playsWholeSteps() {
    return this.speedMenu.value.endsWith("step");
  }

  layOut(timeline) {
    const player = this.player;
    this.transport.hidden = player.count < 2;
    this.slider.max = timeline.steps;
    this.slider.ariaLabel = timeline.slider?.label ?? timeline.unit;
    this.sliderLabel.textContent = timeline.slider?.label ?? "";
    this.sliderLabel.hidden = !timeline.slider;
    this.tablesButton.hidden = !timeline.hasTables;
    for (const control of this.transport.querySelectorAll(".lfn-phased")) {
      control.hidden = timeline.phases.length === 0;
    }
    this.unfold(this.isUnfolded);
    // A view keeps its jumps, its phases and its speeds for life.
    if (this.speedMenu.length === 0) {
      for (const name of Object.keys(timeline.jumps)) {
        addButton(this.jumpButtons, name, () => player.jumpToFrame(player.nextJump(name)));
      }
      this.addPhases(timeline.phases);
      this.addSpeeds(timeline);
    }
  }

  addPhases(phases) {
    const player = this.player;
    phases.forEach((name, phase) => {
      const capitalised = name[0].toUpperCase() + name.slice(1);
      addButton(this.phaseButtons, capitalised, () => player.jumpToPhase(player.step, phase));
    });
  }

  addSpeeds(timeline) {
    const isSmooth = Boolean(timeline.seconds);
    const kinds = timeline.phases.length ? ["phase", "step"] : ["step"];
    const usual = isSmooth ? 1 : (timeline.speed ?? USUAL_SPEEDS[kinds[0]]);
    const offered = new Set(isSmooth ? SMOOTH_SPEEDS : SPEEDS).add(usual);
    const speeds = [...offered].sort((a, b) => a - b);
    for (const kind of kinds) {
      const noun = kind === "phase" ? "phase" : timeline.unit;
      for (const speed of speeds) {
        const counted = speed === 1 ? noun : `${noun}s`;
        const textContent = isSmooth ? `${speed}×` : `${speed} ${counted}/s`;
        add(this.speedMenu, "option", { value: `${speed} ${kind}`, textContent });
      }
    }
    this.speedMenu.value = `${usual} ${kinds[0]}`;
  }

  // In the plain form and in full screen, most controls wait behind "More".
  unfold(isUnfolded) {
    const canFold = Boolean(this.player.timeline.plain || this.player.isProjector);
    this.isUnfolded = isUnfolded;
    this.moreButton.hidden = !canFold;
    this.moreButton.textContent = isUnfolded ? "Less" : "More";
    this.player.root.classList.toggle("lfn-folded", canFold && !isUnfolded);
  }

  followFullScreen() {
    this.fullButton.textContent = this.player.isProjector ? "Leave full screen" : "Full screen";
    this.unfold(false);
  }

  showPosition() {
    const player = this.player;
    const { slider, steps } = player.timeline;
    this.slider.value = player.step + 1;
    this.slider.ariaValueText = slider?.values[player.step] ?? `${player.step + 1} of ${steps}`;
    [...this.phaseButtons.children].forEach((button, phase) => {
      button.ariaPressed = phase === player.phase;
    });
    for (const button of this.jumpButtons.children) {
      button.disabled = player.nextJump(button.textContent) === undefined;
    }
    // A disabled button would swallow the keys.
    if (this.transport.querySelector(":disabled:focus")) player.focus();
  }
}
