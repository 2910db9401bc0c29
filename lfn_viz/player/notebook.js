// Connects the Player to the kernel, as an anywidget. player.js comes before this text.

function render({ model, el }) {
  const name = Math.random().toString(36).slice(2); // One widget can be shown in several places.
  const send = (type, content) => model.send({ type, name, ...content });
  const player = new Player(el, {
    request: (message) => send(message.action ? "pointer" : "frame", message),
    report: (state) => send("state", state),
  });

  function receive(frame, png) {
    const bytes = new Uint8Array(png.buffer, png.byteOffset, png.byteLength);
    const text = bytes.toBase64?.() ?? btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    player.receive({ ...frame, picture: decoded(text) });
  }

  function follow() {
    const { timeline, png, predicts, moves, to, ...frame } = model.get("showing");
    if (!timeline) return;
    // Python may not have heard of the viewer's latest move. It leads only if it means to.
    const index = moves === player.moves ? player.index : frame.index;
    player.moves = moves;
    player.load(frame.version, timeline, index);
    player.restUntil = performance.now() + 300;
    receive(frame, png);
    player.setPredicting(predicts);
    if (to === name) player.answered();
  }

  function hear({ to, frame }, buffers) {
    if (frame) receive(frame, buffers[0]);
    if (to === name) player.answered();
  }

  const showStatus = () => player.setStatus(model.get("status"));
  const listeners = { "change:showing": follow, "change:status": showStatus, "msg:custom": hear };
  for (const [event, listener] of Object.entries(listeners)) model.on(event, listener);
  follow();
  showStatus();
  send("shown", { projector: false }); // The page may have been left in full screen.
  if (model.get("showing").timeline?.playsAtOnce) player.play(true);
  return () => {
    for (const [event, listener] of Object.entries(listeners)) model.off(event, listener);
    player.close();
    send("hidden");
  };
}

export default { render };
