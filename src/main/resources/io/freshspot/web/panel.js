// Everything on the page that is words. Ids are users' text, and are only ever set as text.

import { figure, increase, moment, settings, share } from "./text.js";

const byId = (id) => document.getElementById(id);

/** Leaves alone what has not changed, so that a screen reader does not repeat it. */
function write(id, text) {
  if (byId(id).textContent !== text) {
    byId(id).textContent = text;
  }
}

/** The state is live, waiting or lost. */
export function showStatus(state, label, warning = "") {
  byId("status").dataset.state = state;
  write("status", label);
  write("warning", warning);
  byId("warning").hidden = !warning;
  document.body.classList.toggle("lost", state === "lost");
}

export function showNotice(title = "", text = "") {
  write("notice-title", title);
  write("notice-text", text);
  byId("notice").hidden = !title;
}

export function onPickRegion(listener) {
  byId("region").addEventListener("change", (event) => listener(event.target.value));
}

export function showRegions(regions, chosen) {
  const picker = byId("region");
  const ids = regions.map(({ id }) => id);
  // Replacing the options would close the list under the user's hand.
  if (ids.length !== picker.length || ids.some((id, i) => id !== picker.options[i].value)) {
    picker.replaceChildren(...ids.map((id) => new Option(id, id)));
  }
  picker.disabled = ids.length === 0;
  if (chosen && picker.value !== chosen.id) {
    picker.value = chosen.id;
  }
  write("settings", chosen ? settings(chosen) : "");
  document.title = chosen ? `${chosen.id} · Freshspot` : "Freshspot";
}

export function onPickHotspot(listener) {
  byId("hotspots").addEventListener("click", (event) => {
    const row = event.target.closest("li");
    if (row) {
      listener(row.querySelector(".user").textContent);
    }
  });
}

/** Takes a selection, or null for none. */
export function showSelection(selection) {
  showHotspots(selection?.hotspots ?? []);
  if (!selection) {
    ["users", "gain", "certified"].forEach((id) => write(id, "–"));
    write("published", "");
    return;
  }
  const gain = selection.welfare - selection.baseline;
  const bound = selection.upperBound - selection.baseline;
  write("users", selection.users.toLocaleString());
  write("gain", figure(gain));
  write("certified", bound > 0 ? share(gain / bound) : "–");
  write("published", `No. ${selection.sequence} · ${moment(selection.time)}`);
}

/** Rows are reused, which keeps the keyboard's focus and the scroll position. */
function showHotspots(hotspots) {
  const list = byId("hotspots");
  while (list.children.length > hotspots.length) {
    list.lastElementChild.remove();
  }
  const most = Math.max(...hotspots.map(({ gain }) => gain)) || 1;
  hotspots.forEach(({ user, gain }, index) => {
    const row = list.children[index] ?? list.appendChild(byId("hotspot-row").content.firstElementChild.cloneNode(true));
    row.title = user;
    row.querySelector(".pin").textContent = index + 1;
    row.querySelector(".user").textContent = user;
    row.querySelector(".bar").style.width = `${(100 * gain) / most}%`;
    row.querySelector(".share").textContent = increase(gain);
  });
  byId("no-hotspots").hidden = hotspots.length > 0;
}
