// Pan and zoom of a sheet: by dragging, the wheel, two fingers or the buttons.
const viewer = document.getElementById("viewer");
const sheet = viewer.querySelector("svg");
const view = sheet.viewBox.baseVal;
const whole = sheet.getAttribute("viewBox");
const wholeWidth = view.width;
const pointers = new Map();

const onSheet = (x, y) => new DOMPoint(x, y).matrixTransform(sheet.getScreenCTM().inverse());

function zoom(factor, x, y) {
  const width = Math.min(Math.max(view.width / factor, wholeWidth / 40), wholeWidth * 1.5);
  const [share, fixed] = [width / view.width, onSheet(x, y)];
  Object.assign(view, { x: fixed.x - (fixed.x - view.x) * share, y: fixed.y - (fixed.y - view.y) * share, width, height: view.height * share });
}

function hand() {
  const [first, second = first] = pointers.values();
  return { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2, spread: Math.hypot(first.x - second.x, first.y - second.y) };
}

sheet.addEventListener("pointerdown", (event) => {
  sheet.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
});
sheet.addEventListener("pointermove", (event) => {
  if (!pointers.has(event.pointerId)) return;
  const before = hand();
  pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
  const [after, scale] = [hand(), sheet.getScreenCTM().a];
  view.x -= (after.x - before.x) / scale;
  view.y -= (after.y - before.y) / scale;
  if (before.spread && after.spread) zoom(after.spread / before.spread, after.x, after.y);
});
for (const name of ["pointerup", "pointercancel"]) sheet.addEventListener(name, (event) => pointers.delete(event.pointerId));
sheet.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 400), event.clientX, event.clientY);
});
viewer.addEventListener("click", (event) => {
  const factor = event.target.dataset.zoom;
  const box = sheet.getBoundingClientRect();
  if (factor === "0") sheet.setAttribute("viewBox", whole);
  else if (factor) zoom(Number(factor), box.x + box.width / 2, box.y + box.height / 2);
});
