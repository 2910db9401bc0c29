// Feeds the Player from the frames stored in an exported page. player.js comes before this text.

const stored = (id) => JSON.parse(document.getElementById(id).textContent);
const { runs, keyFrameGap } = stored("contents");
const choice = document.getElementById("choice");

async function composed(run, index) {
  const parts = [...new Set([index - (index % keyFrameGap), index])];
  const layers = await Promise.all(parts.map((at) => decoded(stored(`frame-${run}-${at}`).png)));
  const { naturalWidth: width, naturalHeight: height } = layers[0];
  const canvas = Object.assign(document.createElement("canvas"), { width, height, role: "img" });
  for (const layer of layers) canvas.getContext("2d").drawImage(layer, 0, 0);
  return canvas;
}

const player = new Player(document.querySelector("main"), {
  mostFrames: 36,
  ahead: 16,
  report() {},
  async request({ index }) {
    const run = choice.selectedIndex;
    const words = stored(`frame-${run}-${index}`);
    const picture = composed(run, index);
    await player.receive({ ...words, version: player.version, index, scale: Infinity, picture });
    player.answered();
  },
});

function showChoice() {
  player.play(false);
  player.load((player.version ?? 0) + 1, runs[choice.selectedIndex].timeline, player.index);
  player.setPredicting(Boolean(player.predicting));
  player.root.focus({ preventScroll: true });
}

for (const { name } of runs) add(choice, "option", { textContent: name });
choice.hidden = runs.length < 2;
choice.onchange = showChoice;
showChoice();
