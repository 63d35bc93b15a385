// The member editor: rows that come and go, results that follow the typing, and parts that can be dragged.
const form = document.getElementById("editor");
const live = document.getElementById("live");
const lengthOf = () => form.elements.length_mm.value || form.elements.length_mm.placeholder;
const rowsOf = (path) => form.querySelector(`[data-rows="${path}"]`);

// An input that does not apply is disabled as well as hidden, so that it is not sent.
function showWhatApplies() {
  for (const group of form.querySelectorAll("[data-when]")) {
    const [name, value] = group.dataset.when.split("=");
    group.disabled = !form.querySelector(`[name="${name}"][value="${value}"]`).checked;
  }
  form.elements.profile.disabled = form.elements.shape.checked;
  for (const field of form.querySelectorAll("[data-kinds]")) {
    const kind = field.closest("[data-kind-scope]").querySelector("select").value;
    field.hidden = field.querySelector("input, select").disabled = !field.dataset.kinds.split(" ").includes(kind);
  }
}

function renumber(rows) {
  [...rows.children].forEach((row, index) => {
    for (const input of row.querySelectorAll("[name]")) input.name = input.name.replace(/\.(\d+|ROW)\./, `.${index}.`);
  });
}

function addRow(path) {
  rowsOf(path).append(form.querySelector(`[data-blank="${path}"]`).content.cloneNode(true));
  renumber(rowsOf(path));
  return rowsOf(path).lastElementChild;
}

function refresh() {
  showWhatApplies();
  live.classList.add("stale");
  htmx.trigger(live, "refresh");
}

function startingPlace(path) {
  const length = Number(lengthOf().replace(/\s/g, "").replace(",", ".")) || 0;
  const count = rowsOf(path).children.length;
  return path === "nodes" && count <= 2 ? length * (count - 1) : length / 2;
}

form.addEventListener("input", refresh);
form.addEventListener("click", (event) => {
  const { addRow: path, removeRow, profile } = event.target.dataset;
  if (path) {
    const row = addRow(path);
    if (path === "openings" || path === "nodes") row.querySelector('[name$=".x_mm"]').value = startingPlace(path);
    if (path === "openings") row.querySelector("select").value = "rim_ribs";
    row.querySelector("input, select").focus();
  } else if (removeRow !== undefined) {
    const rows = event.target.closest("[data-rows]");
    event.target.closest(".row").remove();
    renumber(rows);
  } else if (profile) {
    form.elements.profile.value = profile;
    form.elements.shape.checked = false;
    form.elements.view.value = "check";
  } else return;
  refresh();
});

form.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  let row = event.target.closest('[data-rows="forces"] .row');
  if (!row || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const column = [...row.querySelectorAll("input")].indexOf(event.target);
  for (const line of text.split(/\r?\n/)) {
    row ||= addRow("forces");
    const inputs = [...row.querySelectorAll("input")].slice(column);
    line.split("\t").forEach((cell, index) => inputs[index] && (inputs[index].value = cell));
    row = row.nextElementSibling;
  }
  refresh();
});

live.addEventListener("pointerdown", (down) => {
  const part = down.target.closest("[data-moves]");
  const input = part && form.elements[`${part.dataset.moves}.x_mm`];
  if (!input) return;
  const picture = part.ownerSVGElement;
  const { mmPerUnit, length } = picture.dataset;
  const start = Number(input.value.replace(/\s/g, "").replace(",", "."));
  part.setPointerCapture(down.pointerId);
  part.onpointermove = (move) => {
    const moved = ((move.clientX - down.clientX) / picture.getScreenCTM().a) * mmPerUnit;
    input.value = Math.min(Math.max(Math.round((start + moved) / 50) * 50, 0), length);
    part.setAttribute("transform", `translate(${(input.value - start) / mmPerUnit} 0)`);
  };
  part.onpointerup = refresh;
});

live.addEventListener("htmx:afterSwap", () => live.classList.remove("stale"));
document.addEventListener("DOMContentLoaded", () => {
  htmx.process(live);
  if (lengthOf()) refresh();
  else showWhatApplies();
});
