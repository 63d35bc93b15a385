// The joint's form shows the fields of the chosen type. The others are disabled too, so that they are not sent.
const jointType = document.querySelector('#joint-editor [name="type"]');

function showFieldsOfTheType() {
  for (const part of jointType.form.querySelectorAll("[data-kinds]")) {
    part.hidden = !part.dataset.kinds.split(" ").includes(jointType.value);
    for (const control of part.querySelectorAll("input, select")) control.disabled = part.hidden;
  }
}

jointType.addEventListener("change", showFieldsOfTheType);
showFieldsOfTheType();
