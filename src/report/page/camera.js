// Which part of a layout is in view, and where each node then is on the screen.

const MARGIN = 26;
/** A tree stops stretching along an axis once its levels or rows are this many pixels apart. */
const WIDEST_LEVEL = 170;
const TALLEST_ROW = 44;
/** A map stops at this many pixels for a line of typical length. */
const LONGEST_LINE = 1500;

class Axis {
  constructor(values) {
    [this.low, this.high] = extent(values);
    this.values = values;
    this.centre = (this.low + this.high) / 2;
    this.screen = new Float64Array(values.length);
  }

  /** The scale at which `length` just fills `pixels`. */
  fit(pixels, length = this.high - this.low) {
    this.pixels = pixels;
    return Math.max(pixels - 2 * MARGIN, 1) / length;
  }

  /** Changes the scale, holding still what is at the pixel `anchor`. */
  rescale(scale, anchor = this.pixels / 2) {
    const offset = anchor - this.pixels / 2;
    this.centre += offset / (this.scale ?? scale) - offset / scale;
    this.scale = scale;
  }

  /** The view may pass the layout's edge only by `slack` pixels. */
  confine(slack) {
    const reach = (this.pixels / 2 - MARGIN - slack) / this.scale;
    const middle = (this.low + this.high) / 2;
    const [least, most] = [Math.min(this.low + reach, middle), Math.max(this.high - reach, middle)];
    this.centre = clamp(this.centre, least, most);
  }

  project() {
    const { values, screen, centre, scale, pixels } = this;
    for (let node = 0; node < values.length; node++) {
      screen[node] = (values[node] - centre) * scale + pixels / 2;
    }
    return screen;
  }
}

class Camera {
  constructor(layout) {
    this.layout = layout;
    this.x = new Axis(layout.x);
    this.y = new Axis(layout.y);
    this.zoom = 1;
    /** The zoom that it opens with, and whether the view is still that one. */
    this.opening = 1;
    this.isFocused = true;
  }

  resize(width, height) {
    const [across, down] = [this.x.fit(width), this.y.fit(height)];
    if (this.layout.isTree) {
      this.whole = { x: Math.min(across, WIDEST_LEVEL), y: Math.min(down, TALLEST_ROW) };
      this.closest = { x: WIDEST_LEVEL, y: TALLEST_ROW };
    } else {
      const whole = Math.min(across, down);
      const closest = Math.max(LONGEST_LINE / this.layout.spacing, 4 * whole);
      this.whole = { x: whole, y: whole };
      this.closest = { x: closest, y: closest };
    }
    this.maxZoom = Math.max(this.closest.x / this.whole.x, this.closest.y / this.whole.y);
    const { focus } = this.layout;
    if (focus) {
      const scale = Math.min(this.x.fit(width, focus.x.length), this.y.fit(height, focus.y.length));
      this.opening = clamp(scale / this.whole.x, 1, this.maxZoom);
    }
    if (this.isFocused && focus) this.focus();
    else this.zoomBy(1);
  }

  /** Shows the part where the profit is. */
  focus() {
    this.zoomBy(this.opening / this.zoom);
    for (const axis of ["x", "y"]) this[axis].centre = this.layout.focus[axis].centre;
    this.panBy(0, 0);
    this.isFocused = true;
  }

  /** Returns whether the zoom changed. */
  zoomBy(factor, anchor = {}) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, this.maxZoom);
    for (const axis of ["x", "y"]) {
      this[axis].rescale(Math.min(this.whole[axis] * this.zoom, this.closest[axis]), anchor[axis]);
    }
    this.panBy(0, 0);
    return this.zoom !== before;
  }

  panBy(right, down) {
    this.isFocused = false;
    for (const [axis, pixels] of [[this.x, right], [this.y, down]]) {
      axis.centre -= pixels / axis.scale;
      axis.confine(Math.min(this.zoom - 1, 0.8) * (axis.pixels / 2));
    }
  }

  /** Centres on a node, close enough to tell it from its neighbours. */
  goTo(node) {
    if (Number.isNaN(this.x.values[node])) return;
    const wanted = this.layout.isTree ? this.maxZoom / 2 : this.maxZoom * (45 / LONGEST_LINE);
    this.zoomBy(Math.max(wanted / this.zoom, 1));
    for (const axis of [this.x, this.y]) axis.centre = axis.values[node];
    this.panBy(0, 0);
  }
}
