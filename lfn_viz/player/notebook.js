// Connects the Player to a View in the kernel (view.py), as an anywidget.
//
// Every message to Python has the name of the place that shows the widget, and one of these types:
//   frame, pointer   requests, each of which has exactly one answer
//   state            where the viewer is, or a change of "predict first", full screen or the tables
//   shown, hidden    this place has begun or ceased to show the widget

function base64Of(data) {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (bytes.toBase64) return bytes.toBase64(); // which is quicker, but which older browsers lack
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function render({ model, el }) {
  const name = Math.random().toString(36).slice(2); // One widget can be shown in several places.
  const send = (type, content) => model.send({ type, name, ...content });
  const player = new Player(el, {
    request: (message) => send(message.action ? "pointer" : "frame", message),
    report: (state) => send("state", state),
  });
  let knownMoves = null; // how often Python has chosen the frame

  // A frame that could not be drawn has an error in place of a picture.
  function receive(frame, png) {
    player.receive({ ...frame, picture: !frame.error && decoded(base64Of(png), "png") });
  }

  // Python has sent its present frame, which may also be the answer to a request.
  function follow() {
    const { timeline, png, predicts, moves, to, ...frame } = model.get("showing");
    if (!timeline) return;
    // Python may not have heard of the viewer's latest move. It leads only if it means to.
    const index = moves === knownMoves ? player.index : frame.index;
    knownMoves = moves;
    player.load(frame.version, timeline, index);
    player.fetcher.rest(REST.afterChange);
    receive(frame, png);
    player.setPredicting(predicts);
    if (to === name) player.answered();
  }

  function hearAnswer({ to, frame }, [png]) {
    if ("index" in frame) receive(frame, png);
    if (to === name) player.answered();
  }

  function showStatus() {
    player.setStatus(model.get("status"));
  }

  // ipywidgets notices a kernel that restarts, but not one that is shut down or exchanged.
  const session = model.widget_manager?.context?.sessionContext;
  const disconnect = () => player.screen.classList.add("jupyter-widgets-disconnected");
  session?.kernelChanged?.connect(disconnect);

  // Answers are lost while the connection is down. The kernel replies in order, so once it has
  // replied to a later message, none is still to come. A busy kernel thus gets no more requests.
  let reconnections = 0;
  async function askAgain(_, status) {
    if (status !== "connected") return;
    const reconnection = ++reconnections;
    await session.session?.kernel?.requestKernelInfo().catch(() => null);
    if (reconnection === reconnections) player.fetcher.forgetRequests();
  }
  session?.connectionStatusChanged?.connect(askAgain);

  // The player is put among the view's controls only after this has run. It then gets a size.
  let mending = null;
  const placing = new ResizeObserver(() => {
    const view = el.closest(".lfn-view");
    if (view) mending ??= mendControls(view, player);
  });
  placing.observe(player.root);

  const listeners = Object.entries({
    "change:showing": follow,
    "change:status": showStatus,
    "msg:custom": hearAnswer,
  });
  for (const [event, listener] of listeners) model.on(event, listener);
  follow();
  showStatus();
  send("shown", { projector: false, tables: false }); // The page may have been left otherwise.
  if (player.timeline.playsAtOnce) player.play();

  return function close() {
    for (const [event, listener] of listeners) model.off(event, listener);
    session?.kernelChanged?.disconnect(disconnect);
    session?.connectionStatusChanged?.disconnect(askAgain);
    placing.disconnect();
    mending?.disconnect();
    player.close();
    send("hidden");
  };
}

export default { render };
