// The reading form: a verdict as each value is typed, and a draft that outlives a dropped connection.
// The verdict that counts is the server's.
const form = document.getElementById("readings");

// In hundred-thousandths of a millimetre, so that a reading on the limit is exactly on it.
function exactly(text) {
  const plain = text.trim().replace("−", "-").replace(",", ".").replace(/(?<=^-?\d{1,3}) (?=\d{3}(\.|$))/, "");
  return /^[+-]?(\d+\.?\d{0,5}|\.\d{1,5})$/.test(plain) ? Math.round(Number(plain) * 1e5) : null;
}

function judge(input) {
  const row = input.closest(".reading");
  const [value, low, high] = [input.value, input.dataset.low, input.dataset.high].map(exactly);
  const passes = value !== null && ("strict" in input.dataset ? low < value && value < high : low <= value && value <= high);
  const blank = !input.value.trim();
  row.className = `reading ${blank ? "" : passes ? "good" : "bad"}`;
  row.querySelector("output").value = blank ? "" : form.dataset[value === null ? "unreadable" : passes ? "passes" : "fails"];
}

if (form) {
  const key = `draft ${form.getAttribute("action")}`;
  const inputs = [...form.querySelectorAll("[data-low]")];
  const problems = document.getElementById("reading-problems");
  // The draft keeps its submission number, so sending it again stores nothing twice.
  const draft = JSON.parse(localStorage.getItem(key) || "{}");
  for (const input of [...inputs, form.elements.submission]) input.value = draft[input.name] ?? input.value;
  inputs.forEach(judge);
  if (inputs.some((input) => input.value)) form.closest("details").open = true;
  const instrument = form.elements.instrument;
  const last = localStorage.getItem("instrument");
  if (instrument && [...instrument.options].some((option) => option.value === last)) instrument.value = last;

  form.addEventListener("input", (event) => {
    // A confirmation is of the readings that were asked about, so a change takes it back.
    if (inputs.includes(event.target)) problems.replaceChildren();
    inputs.forEach(judge);
    localStorage.setItem(key, JSON.stringify(Object.fromEntries([...inputs, form.elements.submission].map((i) => [i.name, i.value]))));
    if (instrument) localStorage.setItem("instrument", instrument.value);
  });

  form.addEventListener("keydown", (event) => {
    const next = inputs[inputs.indexOf(event.target) + 1];
    if (event.key === "Enter" && inputs.includes(event.target) && next) {
      event.preventDefault();
      next.focus();
    }
  });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const request = { method: "POST", body: new FormData(form), headers: { "HX-Request": "true" } };
    const response = await fetch(form.getAttribute("action"), request).catch(() => null);
    if (response?.status === 204) {
      localStorage.removeItem(key);
      location.assign(location.pathname);
    } else if ([400, 409].includes(response?.status)) {
      problems.innerHTML = await response.text();
    } else if ([401, 403].includes(response?.status)) {
      location.reload();
    } else {
      problems.replaceChildren(Object.assign(document.createElement("p"), { className: "notice bad", textContent: form.dataset.offline }));
    }
  });
}
