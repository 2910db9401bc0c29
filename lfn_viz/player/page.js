// Feeds the Player from the frames that are stored in an exported page (views/animation/page.py).

const stored = (id) => JSON.parse(document.getElementById(id).textContent);
const storedFrame = (run, index) => stored(`frame-${run}-${index}`);
const { runs, keyFrameGap } = stored("contents");
const choice = document.getElementById("choice");

// A frame's picture: its key frame, with the changes since then on top.
async function composed(run, index) {
  const keyIndex = index - (index % keyFrameGap);
  const indices = index === keyIndex ? [index] : [keyIndex, index];
  const layerOf = (each) => decoded(storedFrame(run, each).webp, "webp");
  const layers = await Promise.all(indices.map(layerOf));
  const canvas = document.createElement("canvas");
  canvas.width = layers[0].naturalWidth;
  canvas.height = layers[0].naturalHeight;
  canvas.role = "img";
  for (const layer of layers) canvas.getContext("2d").drawImage(layer, 0, 0);
  return canvas;
}

const player = new Player(document.querySelector("main"), {
  mostFrames: 36, // A canvas takes much memory, and is quick to make again.
  ahead: 16,
  report({ predicts }) {
    if (predicts !== undefined && player.timeline.plain) showChoice(); // Its words change.
  },
  async request({ index }) {
    const run = choice.selectedIndex;
    const needsAnswer = player.isPredicting && player.timeline.plain;
    await player.receive({
      ...(needsAnswer ? stored(`answer-${run}-${index}`) : storedFrame(run, index)),
      version: player.version,
      index,
      scale: Infinity, // There is no sharper one to ask for.
      picture: composed(run, index),
    });
    player.answered();
  },
});

function showChoice() {
  const version = (player.version ?? 0) + 1;
  player.pause();
  player.load(version, runs[choice.selectedIndex].timeline, player.index);
  player.setPredicting(player.isPredicting);
  player.focus();
}

for (const { name } of runs) add(choice, "option", { textContent: name });
choice.hidden = runs.length < 2;
choice.onchange = showChoice;
showChoice();
