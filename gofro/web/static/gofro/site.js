// Small behaviours that every page has.
document.addEventListener("click", (event) => {
  if (event.target.closest("[data-back]")) history.back();
  if (event.target.closest("[data-toggle-menu]")) document.querySelector("aside").classList.toggle("open");
});

document.addEventListener("change", (event) => {
  const form = event.target.closest("form[data-auto-submit]");
  if (form) form.requestSubmit();
  else if (event.target.matches("[data-resubmit]")) event.target.form.submit();
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm || event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A second click would throw away the answer to the first. A form that gives a file stays, so it is soon let through.
const sentAt = new WeakMap();
document.addEventListener("submit", (event) => {
  if (event.defaultPrevented || event.target.method !== "post") return;
  const sender = event.submitter;
  if (!sender) return;
  if (Date.now() - (sentAt.get(sender) ?? 0) < 3000) event.preventDefault();
  else sentAt.set(sender, Date.now());
});
document.addEventListener("input", (event) => {
  for (const control of event.target.form?.elements ?? []) sentAt.delete(control);
});

// A live result that could not be refreshed must not pass for a current one.
document.addEventListener("htmx:afterRequest", (event) => {
  const status = event.detail.xhr?.status;
  if (status) document.getElementById("offline").hidden = status < 401 || status === 409;
});
document.addEventListener("htmx:sendError", () => (document.getElementById("offline").hidden = false));

document.addEventListener("change", (event) => {
  if (!event.target.matches("[data-tick-all]")) return;
  for (const box of event.target.closest("table").querySelectorAll("tbody [type=checkbox]")) box.checked = event.target.checked;
});
