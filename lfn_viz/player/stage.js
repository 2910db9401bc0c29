// The picture: where it lies on the screen, and what the pointer does on it.

const MOST_ENLARGED = 1.3; // on the page, unless the timeline gives a width

// Pictures are drawn at a scale that changes in steps, so that most resizing needs no new frames.
const PAGE_SCALES = { step: 0.5, most: 1.5, round: Math.round };
const PROJECTOR_SCALES = { step: 0.25, most: 2, round: Math.ceil };

const FINGER_SLIP = 10; // pixels of the page. A finger that moves less is making a tap.
const DOUBLE_CLICK = 400; // ms

const areNear = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) <= FINGER_SLIP;

// In any other area the pointer only clicks, so there a finger scrolls the page.
const isForDragging = (area) => area.cursor === "grab" || Boolean(area.marker);

class Stage {
  // `onDrag` is given { action, x, y }, in pixels of the figure, for a press in an area.
  // The action is "down", then any number of "move", and then "up" or "cancel".
  constructor(parent, onDrag) {
    this.onDrag = onDrag;
    this.timeline = {};
    this.picture = null;
    this.press = null; // While a pointer is down in an area: that area, and its first event.
    this.element = add(parent, "div", { className: "lfn-stage" });
    this.marker = add(this.element, "div", { className: "lfn-marker", hidden: true });
    this.notice = add(this.element, "div", { className: "lfn-notice" });
    this.handles = new Handles(this, onDrag);
    this.lastClick = null; // its release
    this.element.onpointerdown = (event) => this.begin(event);
    this.element.onpointermove = (event) => this.move(event);
    this.element.onpointerup = (event) => this.release(event);
    this.element.onpointercancel = (event) => this.cancel(event);
    // This follows pointerdown. Unless it is prevented, the browser takes the finger to scroll.
    const keepFinger = (event) => this.isDragging && event.preventDefault();
    this.element.addEventListener("touchstart", keepFinger, { passive: false });
  }

  get isDragging() {
    return this.press !== null && isForDragging(this.press.area);
  }

  layOut(timeline) {
    const { width, height, shownWidth } = timeline;
    this.timeline = timeline;
    this.element.style.aspectRatio = `${width} / ${height}`;
    this.element.style.setProperty("--lfn-width", `${shownWidth ?? MOST_ENLARGED * width}px`);
    this.handles.layOut();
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

  // In pixels of the figure.
  placeOf(event) {
    const { left, top, fit } = this.pictureBox();
    return { x: (event.clientX - left) / fit, y: (event.clientY - top) / fit };
  }

  areaAt(event) {
    const { x, y } = this.placeOf(event);
    return this.timeline.areas?.find((area) => {
      const [left, top, width, height] = area.box;
      return left <= x && x <= left + width && top <= y && y <= top + height;
    });
  }

  // ---- The pointer. While one is down, a second finger does nothing.

  begin(event) {
    const area = this.areaAt(event);
    if (!area || !event.isPrimary || event.button !== 0) return;
    if (event.target.matches(".lfn-handle")) return; // A screen reader has pressed it.
    this.press = { area, first: event, isTap: event.pointerType !== "mouse" };
    this.element.setPointerCapture(event.pointerId);
    this.marker.style.background = area.marker ?? "";
    if (this.isDragging) this.report("down", event);
  }

  move(event) {
    if (this.press === null) {
      const area = this.areaAt(event);
      this.element.style.cursor = area?.cursor ?? "";
      this.element.title = area?.hint ?? "";
    }
    if (!this.isPressedBy(event)) return;
    const { area, first } = this.press;
    if (!areNear(event, first)) this.press.isTap = false;
    if (this.press.isTap || !this.isDragging) return;
    if (area.marker) {
      this.marker.hidden = false; // It follows the pointer at once, ahead of Python's picture.
      this.marker.style.translate = `${event.offsetX}px ${event.offsetY}px`;
    }
    this.report("move", event);
  }

  release(event) {
    if (!this.isPressedBy(event)) return;
    const { area, first, isTap } = this.press;
    const isClick = areNear(event, first);
    const last = this.lastClick;
    const isSecond = last && first.timeStamp - last.timeStamp < DOUBLE_CLICK && areNear(first, last);
    this.lastClick = isClick ? event : null;
    if (isClick && isSecond) return this.cancel(event); // It would act on what the first has made.
    this.press = null;
    if (!isForDragging(area)) this.report("down", first); // It might have become a scroll.
    this.report("up", isTap ? first : event);
  }

  // The browser or the system has taken the pointer. Such an event has no place of its own.
  cancel(event) {
    if (!this.isPressedBy(event)) return;
    const { area, first } = this.press;
    this.press = null;
    if (isForDragging(area)) this.report("cancel", first);
  }

  isPressedBy(event) {
    return this.press?.first.pointerId === event.pointerId;
  }

  report(action, event) {
    this.onDrag({ action, ...this.placeOf(event) });
  }
}
