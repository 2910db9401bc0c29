// What the pointer does on the picture, by keys. Each thing that can be dragged or clicked has a
// handle: a ring over it, which takes the focus. The pointer passes through.

const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const FINE_STEP = 0.1; // with Shift

class Handles {
  // `onKey` is given { action: "key", handle, key, x, y }. The key is "arrow", with so many steps
  // to the right and up, or else "enter" or "undo".
  constructor(stage, onKey) {
    this.stage = stage;
    this.onKey = onKey;
    this.buttons = new Map(); // by name. They outlast a new frame, so that the focus stays.
    this.told = new Map(); // what a listener last heard of each
    // A screen reader leaves the arrow keys to an application.
    const role = { role: "application", ariaLabel: "Picture" };
    this.element = add(stage.element, "div", { className: "lfn-handles", ...role });
  }

  get all() {
    return this.stage.timeline.handles ?? [];
  }

  layOut() {
    const hadFocus = this.element.matches(":focus-within");
    for (const [name, button] of this.buttons) {
      if (this.all.some((handle) => handle.name === name)) continue;
      button.remove();
      this.buttons.delete(name);
    }
    this.all.forEach(({ name, words, hint }, place) => {
      const button = this.buttons.get(name) ?? this.newButton(name, place);
      // To rename the one in focus would announce it twice.
      if (!button.matches(":focus")) button.ariaLabel = words;
      button.ariaDescription = hint;
    });
    this.element.hidden = this.all.length === 0;
    if (hadFocus && !this.element.matches(":focus-within")) this.element.lastChild?.focus();
    this.place();
  }

  newButton(name, place) {
    const enter = () => this.onKey({ action: "key", handle: name, key: "enter", x: 0, y: 0 });
    const button = addButton(this.element, "", enter, { className: "lfn-handle" });
    button.dataset.name = name;
    button.onfocus = () => (this.element.dataset.hint = button.ariaDescription);
    button.onblur = () => setTimeout(() => this.layOut());
    this.element.insertBefore(button, this.element.children[place]);
    this.buttons.set(name, button);
    return button;
  }

  place() {
    const room = this.stage.element.getBoundingClientRect();
    const { left, top, fit } = this.stage.pictureBox();
    for (const { name, box } of this.all) {
      const [x, y, width, height] = box.map((length) => fit * length);
      Object.assign(this.buttons.get(name).style, {
        left: `${left - room.left + x}px`,
        top: `${top - room.top + y}px`,
        width: `${width}px`,
        height: `${height}px`,
      });
    }
  }

  // Returns whether the key was for a handle.
  key(event) {
    const handle = event.target.matches(".lfn-handle") && event.target.dataset.name;
    if (!handle || event.altKey) return false;
    const send = (key, x = 0, y = 0) => this.onKey({ action: "key", handle, key, x, y });
    if (event.ctrlKey || event.metaKey) {
      if (event.key !== "z") return false;
      send("undo");
    } else if (event.key in ARROWS) {
      const size = event.shiftKey ? FINE_STEP : 1;
      send("arrow", ...ARROWS[event.key].map((share) => size * share));
    } else if (event.key === "Enter" && !event.shiftKey) {
      if (!event.repeat) send("enter");
    } else {
      return false;
    }
    return true;
  }

  // The words of the handles that have changed since this was last called.
  news() {
    const changed = this.all.filter(({ name, words }) => this.told.get(name) !== words);
    this.told = new Map(this.all.map(({ name, words }) => [name, words]));
    return changed.map(({ words }) => `${words}.`).join(" ");
  }
}
