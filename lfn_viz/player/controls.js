// Gives a view's ipywidgets controls what they lack for a screen reader and a keyboard.

// A slider has no name, and a logarithmic one would speak its exponent.
function nameSlider(slider) {
  const handle = slider.querySelector(".noUi-handle, .ui-slider-handle");
  const readout = slider.querySelector(".widget-readout");
  if (!handle || !readout) return;
  const name = slider.querySelector(".widget-label").textContent.replace("_", " ");
  const value = readout.textContent.replace(/e\+?/, " times 10 to the ").replace(/[-−]/g, "minus ");
  // Only a real change is written, or the observer would never rest.
  if (handle.ariaLabel !== name) handle.ariaLabel = name;
  if (handle.ariaValueText !== value) handle.ariaValueText = value;
  readout.role = "textbox";
  readout.ariaLabel = `${name}, to type`;
}

// Returns the observer, which keeps them so.
function mendControls(view, player) {
  function mend() {
    view.querySelectorAll(".lfn-controls .widget-slider").forEach(nameSlider);
    // A button that has just been disabled, such as Undo, would swallow the keys.
    if (view.querySelector(".lfn-controls :disabled:focus")) player.focus();
  }
  const observer = new MutationObserver(mend);
  const attributeFilter = ["aria-valuetext", "disabled"];
  observer.observe(view, { subtree: true, childList: true, attributeFilter });
  mend();
  return observer;
}
