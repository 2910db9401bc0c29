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
    this.rings = new Map(); // by name. They outlast a new frame, so that the focus stays.
    this.told = new Map(); // what a listener last heard of each
    // A screen reader leaves the arrow keys to a toolbar. Orca is silent as it enters an application.
    const role = { role: "toolbar", ariaLabel: "Handles" };
    this.element = add(stage.element, "div", { className: "lfn-handles", ...role });
  }

  get all() {
    return this.stage.timeline.handles ?? [];
  }

  layOut() {
    const hadFocus = this.element.matches(":focus-within");
    for (const [name, ring] of this.rings) {
      if (this.all.some((handle) => handle.name === name)) continue;
      ring.remove();
      this.rings.delete(name);
    }
    this.all.forEach(({ name, words, hint }, place) => {
      const ring = this.rings.get(name) ?? this.newRing(name, place);
      // To rename the one in focus would announce it twice.
      if (!ring.matches(":focus")) change(ring, { ariaLabel: words, ariaDescription: hint });
    });
    change(this.element, { hidden: this.all.length === 0 });
    if (hadFocus && !this.element.matches(":focus-within")) this.element.lastChild?.focus();
    this.place();
  }

  newRing(name, place) {
    const enter = () => this.send(name, "enter"); // by space, or by a screen reader
    const ring = addButton(this.element, "", enter, { className: "lfn-handle" });
    ring.dataset.name = name;
    ring.onfocus = () => (this.element.dataset.hint = ring.ariaDescription);
    ring.onblur = () => setTimeout(() => this.layOut(), SETTLING); // once the next has been named
    this.element.insertBefore(ring, this.element.children[place]);
    this.rings.set(name, ring);
    return ring;
  }

  place() {
    if (this.all.length === 0) return;
    const room = this.stage.element.getBoundingClientRect();
    const { left, top, fit } = this.stage.pictureBox();
    for (const { name, box } of this.all) {
      const [x, y, width, height] = box.map((length) => fit * length);
      Object.assign(this.rings.get(name).style, {
        left: `${left - room.left + x}px`,
        top: `${top - room.top + y}px`,
        width: `${width}px`,
        height: `${height}px`,
      });
    }
  }

  // Returns whether the key was for a handle.
  key(event) {
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey);
    if (!isPlain || !this.element.contains(event.target)) return false;
    const handle = event.target.dataset.name;
    if (event.key in ARROWS) {
      const size = event.shiftKey ? FINE_STEP : 1;
      this.send(handle, "arrow", ...ARROWS[event.key].map((share) => size * share));
    } else if (event.key === "Enter") {
      if (!event.repeat) this.send(handle, "enter");
    } else {
      return false;
    }
    return true;
  }

  // It is the same at every handle.
  undo() {
    if (this.all.length) this.send(this.all[0].name, "undo");
  }

  send(handle, key, x = 0, y = 0) {
    this.onKey({ action: "key", handle, key, x, y });
  }

  // The words of the handles that have changed since this was last called.
  news() {
    const changed = this.all.filter(({ name, words }) => this.told.get(name) !== words);
    this.told = new Map(this.all.map(({ name, words }) => [name, words]));
    return changed.map(({ words }) => `${words}.`).join(" ");
  }
}
