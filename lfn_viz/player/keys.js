// The one rule for keys: a key that is pressed in a view, or while it fills the screen, stays in
// that view. Only those that save or run go on to the notebook, and Escape returns to the cell.

const SUPPRESS = "data-lm-suppress-shortcuts"; // Jupyter ignores a key whose target has this.
const SCROLLING_KEYS = /^(Arrow.*|Page.*|Home|End| )$/;
const HAS_OWN_KEYS = "select, [role=slider], [role=textbox], .lfn-tables";

// By the key's code, which is the same with Caps Lock and in other alphabets.
const isChord = (event, letter) =>
  (event.ctrlKey || event.metaKey) && !event.altKey && event.keyCode === letter.charCodeAt(0);

function savesOrRuns(event) {
  const runs = event.key === "Enter" && (event.ctrlKey || event.metaKey || event.shiftKey);
  return runs || isChord(event, "S");
}

// Does the control in focus act on this key? A presenter's keys always go to the player.
function isForControl({ key, target }) {
  if (key === "PageDown" || key === "PageUp") return false;
  const isPressed = key === " " && target.matches("button:not(.lfn-handle), [type=checkbox]");
  return isPressed || target.matches(HAS_OWN_KEYS);
}

function keepKeys(player, signal) {
  let suppressed = null; // the target of the last key that stayed

  function hear(event) {
    suppressed?.removeAttribute(SUPPRESS);
    suppressed = null;
    const view = player.screen;
    const isInView = event.composedPath().includes(view);
    view.onkeydown = null;
    if (!(isInView || player.isProjector) || savesOrRuns(event)) return;
    suppressed = event.target;
    suppressed.setAttribute(SUPPRESS, "");
    view.onkeydown = (rising) => rising.stopPropagation(); // for hosts that are not Jupyter
    const isUsed = actOn(event, player);
    if (isUsed) event.preventDefault();
    if (isUsed || !isInView) event.stopPropagation();
  }

  // A slider that is dragged leaves the focus where it was, which may be in a cell's code.
  function takeFocus(event) {
    const view = player.screen;
    if (!event.composedPath().includes(view)) return;
    view.tabIndex = view === player.root ? 0 : -1; // A click beside a control stays in the view.
    if (event.pointerType === "mouse" && !view.matches(":focus-within")) player.focus();
  }

  // Jupyter may take keys on their way down to the view, so listen further up still.
  window.addEventListener("keydown", hear, { capture: true, signal });
  window.addEventListener("pointerdown", takeFocus, { capture: true, signal });
}

// Returns whether the key is used up, so that neither a control nor the browser may act on it.
function actOn(event, player) {
  const { handles } = player.stage;
  if (event.key === "Escape") {
    if (document.fullscreenElement) document.exitFullscreen();
    else player.screen.closest(".jp-Cell")?.focus({ preventScroll: true });
    return true;
  }
  // The browser's own undo and redo would reach the latest edit of any cell.
  if (isChord(event, "Z") || isChord(event, "Y")) {
    if (isChord(event, "Z") && !event.shiftKey) handles.undo();
    return true;
  }
  if (handles.key(event)) return true;
  if (isForControl(event) || event.altKey || event.ctrlKey || event.metaKey) return false;
  if (!event.shiftKey && player.key(event.key)) return true;
  if (event.key === " " && event.target.matches(".lfn-handle")) return false; // It is a click.
  return SCROLLING_KEYS.test(event.key);
}
