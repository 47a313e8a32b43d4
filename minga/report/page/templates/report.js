"use strict";
// Filters the week. The page is whole without this script.
const MOST_LISTED = 30;
const byId = (id) => document.getElementById(id);
const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const form = byId("filters");

const days = Array.from(byId("grid").children, (table) => ({
  table,
  name: table.rows[0].cells[0].textContent,
  rows: Array.from(table.tBodies[0].rows, (element) => ({
    element,
    name: element.cells[0].firstChild.textContent,
    text: fold(element.cells[0].textContent),
    owners: (element.dataset.o ?? "").split(" "),
    shifts: Array.from(element.cells[1].children, (bar) => ({ bar, text: fold(bar.title) })),
  })),
}));

function filter() {
  const [day, doctor, specialty, corridor] = ["day", "doctor", "specialty", "corridor"].map(
    (id) => byId(id).value,
  );
  const words = fold(byId("search").value).split(/\s+/).filter(Boolean);
  const says = (text) => words.every((word) => text.includes(word));
  const allows = (chosen, value) => chosen === "" || chosen === value;
  const found = [];
  for (const { table, name, rows } of days) {
    const today = [];
    let shown = false;
    for (const row of rows) {
      const here = allows(day, table.dataset.day) && allows(corridor, row.element.dataset.c);
      const before = today.length;
      for (const { bar, text } of row.shifts) {
        const wanted =
          here &&
          allows(doctor, bar.dataset.d) &&
          allows(specialty, bar.dataset.s) &&
          says(`${row.text} ${text}`);
        bar.classList.toggle("dim", !wanted);
        if (wanted) today.push(`${name} ${bar.title} · ${row.name}`);
      }
      // A box that was asked for shows even when it is empty.
      const owned = specialty === "" || row.owners.includes(specialty);
      const visible = today.length > before || (here && doctor === "" && owned && says(row.text));
      row.element.hidden = !visible;
      shown ||= visible;
    }
    table.hidden = !shown;
    found.push(...today.sort());
  }
  tell(found, words.length > 0 || [day, doctor, specialty, corridor].some(Boolean));
}

// Short bars cut names off, so a few shifts are spelled out too.
function tell(found, filtered) {
  const status = byId("found");
  const nothing = days.every(({ table }) => table.hidden);
  const count = nothing ? status.dataset.none : `${status.dataset.some} ${found.length}`;
  status.textContent = filtered ? count : "";
  byId("grid").hidden = nothing;
  byId("grid").scrollTop = 0;
  const lines = filtered && found.length <= MOST_LISTED ? found : [];
  byId("listed").replaceChildren(
    ...lines.map((textContent) => Object.assign(document.createElement("li"), { textContent })),
  );
}

form.hidden = false;
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => setTimeout(filter));
addEventListener("pageshow", filter); // A browser may restore the fields on reload.

let opened = [];
addEventListener("beforeprint", () => {
  opened = Array.from(document.querySelectorAll("details:not([open], .screen)"));
  for (const details of opened) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of opened) details.open = false;
});
