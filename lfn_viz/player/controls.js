// Gives a view's ipywidgets controls what they lack for a screen reader and a keyboard.

// A slider has no name, and a logarithmic one would speak its exponent.
function nameSlider(slider) {
  const handle = slider.querySelector(".noUi-handle, .ui-slider-handle");
  const readout = slider.querySelector(".widget-readout");
  if (!handle || !readout) return;
  const label = slider.querySelector(".widget-label");
  if (label.title === "null") label.removeAttribute("title"); // It would be read out.
  const name = label.textContent.replace("_", " ");
  const value = readout.textContent.replace(/e\+?/, " times 10 to the ").replace(/[-−]/g, "minus ");
  change(handle, { ariaLabel: name, ariaValueText: value });
  change(readout, { role: "textbox", ariaLabel: `${name}, to type` });
}

// Returns the observer, which keeps them so.
function mendControls(view, player) {
  function mend() {
    view.querySelectorAll(".lfn-controls .widget-slider").forEach(nameSlider);
    for (const option of view.querySelectorAll(".lfn-controls option")) {
      const [, index] = option.text.match(/^ℓ([₀-₉]+)$/) ?? [];
      if (index) change(option, { ariaLabel: `ell ${index.normalize("NFKC")}` });
    }
    // A button that has just been disabled, such as Undo, would swallow the keys.
    if (view.querySelector(".lfn-controls :disabled:focus")) player.focus();
  }
  const observer = new MutationObserver(mend);
  const attributeFilter = ["aria-valuetext", "disabled"];
  observer.observe(view, { subtree: true, childList: true, attributeFilter });
  mend();
  return observer;
}
