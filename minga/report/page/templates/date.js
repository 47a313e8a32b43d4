// Shows any date, from the week's bars and the diary's exceptions. any_date.py describes those.
const picker = byId("picker");
const diary = JSON.parse(picker.dataset.diary);
const words = byId("on-date").dataset;
const DAY = 864e5;
const twoDigits = (number) => String(number).padStart(2, "0");
const clock = (minutes) => `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
const times = ({ start, end }) => `${clock(start)}–${clock(end)}`;
const overlaps = (item, start, end) => item.start < end && start < item.end;
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children) element.append(child);
  return element;
};

function diaryOn(when) {
  const weekday = (when.getUTCDay() + 6) % 7;
  const week = BigInt(Math.floor((when - Date.UTC(when.getUTCFullYear(), 0, 1)) / DAY / 7));
  const holds = (mask) => (BigInt(`0x${diary.masks[mask]}`) >> week) & 1n;
  const isToday = ([day, mask]) => day === weekday && holds(mask);
  const specialties = Array.from(byId("specialty").options, (option) => option.textContent);
  const entries = [];
  let number = 0;
  for (const [place, { rows }] of days.entries()) {
    for (const row of rows) {
      for (const { bar } of row.shifts) {
        const exception = diary.bars[number++];
        if (diary.days[place] !== weekday || (exception && !exception.some(holds))) continue;
        const [offset, length] = ["--a", "--n"].map((name) => +bar.style.getPropertyValue(name));
        const start = offset + +words.weekStart;
        entries.push({
          start,
          end: start + length,
          doctor: bar.textContent,
          specialty: specialties[+bar.dataset.s + 1],
          box: "c" in row.element.dataset ? row.name : "",
          procedure: bar.classList.contains("procedure"),
          away: exception && holds(exception[1]),
        });
      }
    }
  }
  for (const [, , start, end, ...rest] of diary.others.filter(isToday)) {
    const [doctor, specialty, box, usual] = rest.map((name) => diary.names[name]);
    entries.push({ start, end, doctor, specialty, box, usual, procedure: rest[4], away: rest[5] });
  }
  entries.sort((one, other) => one.start - other.start);
  return {
    isOpen: diary.days.includes(weekday) || entries.length > 0,
    present: entries.filter(({ away }) => !away),
    absent: entries.filter(({ away }) => away),
    closed: diary.closed
      .filter(isToday)
      .map(([, , start, end, box]) => ({ start, end, box: diary.names[box] })),
  };
}

function fillList(id, lines, always = false) {
  byId(id).hidden = !always && lines.length === 0;
  byId(id).querySelector("span").textContent = `(${lines.length})`;
  byId(id).lastElementChild.replaceWith(make("ul", {}, ...lines.map((l) => make("li", {}, l))));
}

// As Diary.free_boxes: a box is free if it is open, and unused with the setup on either side.
function listFree({ present, absent, closed }, boxes, setup) {
  const [start, end] = ["from", "until"].map((id) => +byId(id).value);
  const near = (entry) => overlaps(entry, start - setup, end + setup);
  const busy = [...present.filter(near), ...closed.filter((item) => overlaps(item, start, end))];
  const [taken, released] = [busy, absent.filter(near)].map((s) => new Set(s.map((e) => e.box)));
  const chip = (box) =>
    released.has(box) ? make("b", { className: "released", title: words.released }, box) : box;
  fillList("free-boxes", boxes.filter((box) => !taken.has(box)).map(chip), true);
}

function listChanges({ present, absent, closed }) {
  const who = (entry) => `${times(entry)} · ${entry.doctor}`;
  const when = (item) => (item.end - item.start === 24 * 60 ? words.allDay : times(item));
  const move = (entry) => `${who(entry)}: ${entry.usual} → ${entry.box || words.noBox}`;
  fillList("closed-boxes", closed.map((item) => `${item.box} · ${when(item)}`));
  fillList("displaced", present.filter(({ usual }) => usual).map(move));
  fillList("on-leave", absent.map((entry) => who(entry) + (entry.box && ` · ${entry.box}`)));
}

function drawChart({ present, absent, closed }, boxes) {
  const [first, last] = [+words.start, +words.end];
  const bar = (item, className, text) => {
    const title = [times(item), text, item.specialty].filter(Boolean).join(" · ");
    const [start, end] = [Math.max(item.start, first), Math.min(item.end, last)];
    const element = make("span", { className, title, hidden: end <= start }, text);
    element.style.cssText = `--a:${start - first};--n:${end - start}`;
    return element;
  };
  const row = (name, cell) => make("tr", {}, make("th", {}, make("b", {}, name)), cell);
  const cells = new Map(boxes.map((box) => [box, make("td")]));
  const [unseated, procedures] = [[], []];
  for (const entry of absent) cells.get(entry.box)?.append(bar(entry, "released", words.released));
  for (const item of closed) cells.get(item.box)?.append(bar(item, "closed", words.closed));
  for (const entry of present) {
    const alone = (kind, name) => row(name, make("td", {}, bar(entry, kind, entry.doctor)));
    if (entry.procedure) procedures.push(alone("procedure", words.procedure));
    else if (!entry.box) unseated.push(alone("unseated", words.noBox));
    else cells.get(entry.box).append(bar(entry, entry.usual ? "moved" : "own", entry.doctor));
  }
  const rows = [...unseated, ...Array.from(cells, ([box, cell]) => row(box, cell)), ...procedures];
  byId("date-grid").querySelector("tbody").replaceChildren(...rows);
}

function showDate() {
  const { value, validity } = byId("date");
  byId("on-date").hidden = true;
  byId("date-name").textContent = words.outside;
  if (!validity.valid) return;
  const when = new Date(value);
  const building = diary.buildings.findLast(([first]) => first <= value);
  const today = diaryOn(when);
  const shut =
    (!building && words.unknown) ||
    (diary.holidays.includes(value) && words.holiday) ||
    (!today.isOpen && words.shut);
  const format = { dateStyle: "full", timeZone: "UTC" };
  const name = when.toLocaleDateString(document.documentElement.lang, format);
  const note = shut || (value < diary.effective && words.past);
  byId("date-name").textContent = note ? `${name} · ${note}` : name;
  if (shut) return;
  const boxes = building[2].map((box) => diary.names[box]);
  listFree(today, boxes, building[1]);
  listChanges(today);
  drawChart(today, boxes);
  byId("on-date").hidden = false;
}

function pick(value) {
  if (byId("date").min <= value && value <= byId("date").max) byId("date").value = value;
  showDate();
}

// The end stays after the start.
function keepTimesInOrder({ target }) {
  const [from, until] = [byId("from"), byId("until")];
  if (+from.value < +until.value) return;
  (target === from ? until : from).selectedIndex = target.selectedIndex;
}

const includeInPrint = () => byId("any-date").classList.remove("screen");
byId("any-date").hidden = false;
picker.addEventListener("submit", (event) => event.preventDefault());
picker.addEventListener("input", (event) => {
  keepTimesInOrder(event);
  includeInPrint();
  showDate();
});
for (const button of picker.querySelectorAll("button")) {
  button.addEventListener("click", () => {
    const shown = Date.parse(byId("date").value || byId("date").defaultValue);
    includeInPrint();
    pick(new Date(shown + button.value * DAY).toISOString().slice(0, 10));
  });
}
for (const link of document.querySelectorAll("a[data-date]")) {
  link.addEventListener("click", () => {
    includeInPrint();
    pick(link.dataset.date);
  });
}
const now = new Date();
pick(`${now.getFullYear()}-${twoDigits(now.getMonth() + 1)}-${twoDigits(now.getDate())}`);
addEventListener("pageshow", showDate);
