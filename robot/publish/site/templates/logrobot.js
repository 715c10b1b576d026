// Narrows the lists to the calls that contain what is typed. Nothing else on the site needs a script.
const search = document.getElementById("search");

function narrow() {
  const wanted = search.value.toUpperCase().replace(/\s/g, "").replace(/Ø/g, "0");
  for (const row of document.querySelectorAll("[data-call]")) {
    row.hidden = !row.dataset.call.includes(wanted);
  }
  for (const list of document.querySelectorAll("[data-calls]")) {
    list.hidden = !list.querySelector("[data-call]:not([hidden])");
  }
  const found = document.querySelector("[data-call]:not([hidden])");
  document.getElementById("not-found").hidden = !wanted || Boolean(found);
}

if (search) {
  search.parentElement.hidden = false;
  search.addEventListener("input", narrow);
  // Going back to this page restores the box's text without an input event.
  window.addEventListener("pageshow", narrow);
}
