// The tables of a frame's or a joint's form: rows that come and go, and cells pasted from a spreadsheet.
const form = document.querySelector("#frame-editor, #joint-editor");
const controlsOf = (row) => [...row.querySelectorAll("input, select")];
let nextRow = form.querySelectorAll("tbody").length;

function addRow(name) {
  const table = form.querySelector(`[data-rows="${name}"]`);
  table.append(form.querySelector(`[data-blank="${name}"]`).content.cloneNode(true));
  for (const control of controlsOf(table.lastElementChild)) control.name = control.name.replace("ROW", nextRow);
  nextRow += 1;
  return table.lastElementChild;
}

function suggestCases() {
  const names = form.querySelectorAll('[data-rows="cases"] [name$=".name"]');
  document.getElementById("cases").replaceChildren(...[...names].map((input) => new Option("", input.value)));
}

// Words that no option has are kept as an option of their own, so that saving names them as an error.
function put(control, text) {
  if (!control.options) return void (control.value = text);
  const same = (words) => words.trim().toLowerCase() === text.trim().toLowerCase();
  const option = [...control.options].find((one) => same(one.value) || same(one.text));
  if (!option) control.add(new Option(text, text));
  control.value = option?.value ?? text;
}

form.addEventListener("click", (event) => {
  const { addRow: name, removeRow } = event.target.dataset;
  if (name) controlsOf(addRow(name))[0].focus();
  if (removeRow !== undefined) event.target.closest("tbody").remove();
});

form.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  let row = event.target.closest("tbody");
  if (!row || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const name = row.closest("[data-rows]").dataset.rows;
  const column = controlsOf(row).indexOf(event.target);
  for (const line of text.split(/\r?\n/)) {
    row ||= addRow(name);
    const controls = controlsOf(row).slice(column);
    line.split("\t").forEach((cell, index) => controls[index] && put(controls[index], cell));
    row = row.nextElementSibling;
  }
});

form.addEventListener("focusin", (event) => event.target.matches('[list="cases"]') && suggestCases());
const firstError = form.querySelector("tbody .notice");
if (firstError) window.scrollBy(0, firstError.getBoundingClientRect().top - window.innerHeight / 2);
