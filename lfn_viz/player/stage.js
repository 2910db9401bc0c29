// The picture: where it lies on the screen, and what the pointer does on it.

const MOST_ENLARGED = 1.3; // on the page, unless the timeline gives a width

// Pictures are drawn at a scale that changes in steps, so that most resizing needs no new frames.
const PAGE_SCALES = { step: 0.5, most: 1.5, round: Math.round };
const PROJECTOR_SCALES = { step: 0.25, most: 2, round: Math.ceil };

const POINTER_ACTIONS = {
  pointerdown: "down",
  pointermove: "move",
  pointerup: "up",
  pointercancel: "up",
};

class Stage {
  // `onDrag` is given { action, x, y }, in pixels of the figure, for a drag that began in an area.
  constructor(parent, onDrag) {
    this.onDrag = onDrag;
    this.timeline = {};
    this.picture = null;
    this.isDragging = false;
    this.element = add(parent, "div", { className: "lfn-stage" });
    this.marker = add(this.element, "div", { className: "lfn-marker", hidden: true });
    this.notice = add(this.element, "div", { className: "lfn-notice" });
    for (const [type, action] of Object.entries(POINTER_ACTIONS)) {
      this.element.addEventListener(type, (event) => this.pointer(action, event));
    }
  }

  layOut(timeline) {
    const { width, height, shownWidth } = timeline;
    this.timeline = timeline;
    this.element.style.aspectRatio = `${width} / ${height}`;
    this.element.style.setProperty("--lfn-width", `${shownWidth ?? MOST_ENLARGED * width}px`);
  }

  show(picture, description) {
    picture.alt = description;
    picture.ariaLabel = description; // A canvas has no alt text.
    if (this.picture) this.picture.replaceWith(picture);
    else this.element.prepend(picture);
    this.picture = picture;
  }

  // The picture's corner on the page, and `fit`, its size there over its natural size.
  pictureBox() {
    const room = this.element.getBoundingClientRect();
    const { width, height } = this.timeline;
    const fit = Math.min(room.width / width, room.height / height);
    const left = room.left + (room.width - fit * width) / 2;
    const top = room.top + (room.height - fit * height) / 2;
    return { left, top, fit };
  }

  // How many pixels a picture should have for each pixel of the figure.
  scale(isProjector) {
    const { step, most, round } = isProjector ? PROJECTOR_SCALES : PAGE_SCALES;
    const onScreen = this.pictureBox().fit * devicePixelRatio;
    const scale = Math.min(most, step * round(onScreen / step));
    return scale > 1 ? scale : 1; // also if the stage has no size yet
  }

  areaAt(x, y) {
    return this.timeline.areas?.find((area) => {
      const [left, top, width, height] = area.box;
      return left <= x && x <= left + width && top <= y && y <= top + height;
    });
  }

  pointer(action, event) {
    const box = this.pictureBox();
    const x = (event.clientX - box.left) / box.fit;
    const y = (event.clientY - box.top) / box.fit;
    if (!this.isDragging) {
      const area = this.areaAt(x, y);
      this.element.style.cursor = area?.cursor ?? "";
      this.element.title = area?.hint ?? "";
      const beginsDrag = area && action === "down" && event.button === 0;
      if (!beginsDrag) return;
      this.element.setPointerCapture(event.pointerId);
      this.marker.style.background = area.marker ?? "";
    } else if (action === "move" && this.marker.style.background) {
      this.marker.hidden = false; // It follows the pointer at once, ahead of Python's picture.
      this.marker.style.translate = `${event.offsetX}px ${event.offsetY}px`;
    }
    this.isDragging = action !== "up";
    this.onDrag({ action, x, y });
  }
}
