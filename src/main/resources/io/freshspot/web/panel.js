// Everything on the page that is words. Ids are users' text, and are only ever set as text.

import { amount, figure, increase, likelihood, moment, progress, settings, share, walk } from "./text.js";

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
  document.body.classList.toggle("memory", chosen?.halfLifeSeconds > 0);
  document.body.classList.toggle("asks", chosen?.askSeconds > 0);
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

/** Takes an answer of the roads route, or null for nothing. */
export function showFreshGain(picture) {
  write("fresh-gain", picture?.freshGain === undefined ? "–" : amount(picture.freshGain));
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
  hotspots.forEach((hotspot, index) => {
    const { user, gain, ask, chance, walked, path } = hotspot;
    const row = list.children[index] ?? list.appendChild(byId("hotspot-row").content.firstElementChild.cloneNode(true));
    row.title = user;
    row.querySelector(".pin").textContent = index + 1;
    row.querySelector(".user").textContent = user;
    row.querySelector(".bar").style.width = `${(100 * gain) / most}%`;
    row.querySelector(".share").textContent = increase(gain);
    row.querySelector(".chance").textContent = ask ? likelihood(chance) : "";
    const words = row.querySelector(".walk");
    words.title = words.textContent = walk(hotspot);
    const steps = row.querySelector(".steps");
    steps.title = steps.ariaLabel = ask ? progress(hotspot) : "";
    steps.style.setProperty("--walked", walked.length);
    steps.style.setProperty("--roads", Math.max(1, walked.length + path.length - 1));
  });
  byId("no-hotspots").hidden = hotspots.length > 0;
}
