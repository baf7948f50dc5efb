// Turns the mouse, fingers and keys on a canvas into pan(right, down), zoom(factor, anchor) and
// point(position or null). zoom returns whether it did anything.

const TAP_SLACK = 5;
const KEY_PAN = 60;
const ZOOM_STEP = 1.6;

function listenForGestures(canvas, { pan, zoom, point }) {
  listenForPointers(canvas, { pan, zoom, point });
  const onWheel = (event) => {
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad arrives as a slow wheel with the control key down.
    const factor = Math.exp(-clamp(pixels * (event.ctrlKey ? 5 : 1), -300, 300) / 400);
    // With nothing left to zoom out of, the wheel scrolls the page.
    if (zoom(factor, pointIn(canvas, event)) || pixels < 0 || event.ctrlKey) event.preventDefault();
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
  canvas.addEventListener("dblclick", (event) => zoom(2, pointIn(canvas, event)));
  onKeys(canvas, {
    ArrowLeft: () => pan(KEY_PAN, 0),
    ArrowRight: () => pan(-KEY_PAN, 0),
    ArrowUp: () => pan(0, KEY_PAN),
    ArrowDown: () => pan(0, -KEY_PAN),
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    0: () => zoom(0),
    Escape: () => point(null),
  });
}

function listenForPointers(canvas, { pan, zoom, point }) {
  const pressed = new Map();
  let travelled = 0;
  // The middle of the pressed pointers, and the distance between the first two.
  const grip = () => {
    const [a, b = a] = pressed.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, width: Math.hypot(a.x - b.x, a.y - b.y) };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    travelled = pressed.size === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, pointIn(canvas, event));
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return point(pointIn(canvas, event));
    const before = grip();
    pressed.set(event.pointerId, pointIn(canvas, event));
    const after = grip();
    travelled += Math.hypot(after.x - before.x, after.y - before.y);
    if (before.width > 0 && after.width > 0) zoom(after.width / before.width, before);
    pan(after.x - before.x, after.y - before.y);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travelled <= TAP_SLACK) point(pointIn(canvas, event));
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || point(null));
}
