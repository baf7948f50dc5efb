// Draws a crowd of lines straight into pixels. A canvas path takes seconds over 10⁵ long lines;
// here the work for a frame is bounded, because long lines are dotted once there are too many.

const PIXEL_BUDGET = 1.5e6;

/** The part of a line that is in view, found by Liang and Barsky's method. */
class Clip {
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }

  /** Returns the visible length along the longer axis, or -1, and keeps that part's ends. */
  measure(x0, y0, x1, y1) {
    const dx = x1 - x0;
    const dy = y1 - y0;
    this.from = 0;
    this.to = 1;
    if (!this.narrow(x0, dx, this.width - 1) || !this.narrow(y0, dy, this.height - 1)) return -1;
    this.x = x0 + this.from * dx;
    this.y = y0 + this.from * dy;
    this.dx = (this.to - this.from) * dx;
    this.dy = (this.to - this.from) * dy;
    return Math.max(Math.abs(this.dx), Math.abs(this.dy));
  }

  narrow(start, change, limit) {
    if (start >= 0 && start <= limit && start + change >= 0 && start + change <= limit) return true;
    if (change === 0) return false;
    const atZero = -start / change;
    const atLimit = (limit - start) / change;
    this.from = Math.max(this.from, Math.min(atZero, atLimit));
    this.to = Math.min(this.to, Math.max(atZero, atLimit));
    return this.from <= this.to;
  }
}

/** A colour such as #6a1b5d, as the word that holds its pixel. */
function pixelOf(colour) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return new Int32Array(Uint8Array.of(...channels, 255).buffer)[0];
}

class Raster {
  constructor(width, height) {
    this.canvas = element("canvas", { width, height });
    this.context = this.canvas.getContext("2d", { willReadFrequently: true });
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    this.clip = new Clip(width, height);
  }

  /**
   * Each line tints what is under it by half, so a mixed crowd shows as a mixed colour. Where
   * lines seldom overlap that would leave the plan pale, so there it is painted over instead.
   */
  draw({ network, x, y, lineLooks, lines, length, isTree }, colours, background) {
    const { pixels, clip } = this;
    const { width } = this.image;
    const tints = Int32Array.from(colours, pixelOf);
    const gap = Math.max(1, length / PIXEL_BUDGET);
    const sparse = length < pixels.length;
    let look;
    const plot = (a, b) => {
      const span = clip.measure(x[a], y[a], x[b], y[b]);
      if (span < 0) return;
      const tint = tints[look];
      const solid = sparse && look > Look.out;
      const step = gap / Math.max(span, gap);
      const { x: left, y: top, dx, dy } = clip;
      // Each line starts at another phase, so that dotted neighbours fill one another's gaps.
      for (let along = step * (((b * 157) & 255) / 256); along < 1; along += step) {
        const at = ((top + along * dy) | 0) * width + ((left + along * dx) | 0);
        const under = solid ? tint : pixels[at];
        pixels[at] = ((under & tint) + (((under ^ tint) >> 1) & 0x7f7f7f7f)) | 0;
      }
    };
    pixels.fill(pixelOf(background));
    // Backwards, so that the spare lines, which are mostly unused, lie underneath.
    for (let at = lines.length - 1; at >= 0; at--) {
      look = lineLooks[lines[at]];
      network.lines.trace(lines[at], !isTree, plot);
    }
    this.context.putImageData(this.image, 0, 0);
    return this.canvas;
  }
}
