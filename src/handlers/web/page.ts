/** The style sheet of the page. */
export const STYLE = `
:root { color-scheme: light dark; --text: #1d2025; --soft: #575e68; --page: #fff; --track: #e3e6ea;
  --running: #0b62d6; --done: #17753a; --failed: #c1272d; --stopped: #8a5a00; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e8eaed; --soft: #a5adb8; --page: #16181c; --track: #343942;
    --running: #69a8ff; --done: #5dcb83; --failed: #ff8183; --stopped: #e5b54e; }
}
body { font: 16px/1.4 system-ui, sans-serif; color: var(--text); background: var(--page); margin: 0; }
main { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.3rem; margin: 0; }
#connection { color: var(--soft); margin: 0.2rem 0 1.2rem; }
ul { list-style: none; margin: 0; padding: 0; }
li { margin-top: 0.9rem; --state: var(--running); overflow-wrap: anywhere; }
li ul { margin-left: 0.3rem; padding-left: 1rem; border-left: 2px solid var(--track); }
li.done { --state: var(--done); } li.failed { --state: var(--failed); } li.stopped { --state: var(--stopped); }
.head { display: flex; justify-content: space-between; gap: 1rem; }
.name { font-weight: 600; }
.state { color: var(--state); white-space: nowrap; font-variant-numeric: tabular-nums; }
.details, .output { color: var(--soft); font-size: 0.9rem; white-space: pre-wrap; font-variant-numeric: tabular-nums; }
.track { height: 0.5rem; margin: 0.25rem 0; border-radius: 0.25rem; background: var(--track); overflow: hidden; }
.fill { height: 100%; background: var(--state); forced-color-adjust: none; }
.track:not([aria-valuenow]) .fill { opacity: 0.45; }
#announcements { position: absolute; clip-path: inset(50%); }
`;

/** The script of the page. All that comes from the job is set as text, never as HTML. */
export const SCRIPT = `
const rows = new Map();
const byId = (id) => document.getElementById(id);

function show(bar, announce) {
  let row = rows.get(bar.id);
  if (!row) {
    row = byId("row").content.firstElementChild.cloneNode(true);
    rows.set(bar.id, row);
    (rows.get(bar.parentId)?.lastElementChild ?? byId("bars")).append(row);
  }
  const part = (name) => row.querySelector("." + name);
  const name = bar.name || "Progress";
  row.className = bar.outcome ?? "";
  part("name").textContent = name;
  part("state").textContent = bar.outcome ?? (bar.percent === undefined ? "running" : bar.percent + "%");
  part("details").textContent = bar.details;
  part("output").textContent = bar.output.join("\\n");
  part("fill").style.width = (bar.percent ?? 100) + "%";
  part("track").setAttribute("aria-label", name);
  part("track").setAttribute("aria-valuetext", [bar.outcome, bar.details].filter(Boolean).join(", "));
  const value = bar.percent ?? (bar.outcome === "done" ? 100 : undefined);
  if (value === undefined) part("track").removeAttribute("aria-valuenow");
  else part("track").setAttribute("aria-valuenow", value);
  if (announce && bar.outcome) byId("announcements").textContent = name + " " + bar.outcome;
}

function remove(id) {
  const row = rows.get(id);
  rows.delete(id);
  row?.replaceWith(...row.lastElementChild.children);
}

const source = new EventSource(location.pathname + "?events");
source.onopen = () => (byId("connection").textContent = "Live");
source.onerror = () => (byId("connection").textContent = "Not connected. The job may have ended.");
source.onmessage = ({ data }) => {
  const { reset, bars, removed = [] } = JSON.parse(data);
  if (reset) {
    rows.clear();
    byId("bars").replaceChildren();
  }
  for (const bar of bars) show(bar, !reset);
  removed.forEach(remove);
};
`;

/** The whole page. It loads nothing from anywhere. */
export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Progress</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<main>
<h1>Progress</h1>
<p id="connection" role="status">Connecting</p>
<ul id="bars" aria-label="Progress bars"></ul>
<p id="announcements" aria-live="polite"></p>
</main>
<template id="row"><li><div class="head"><span class="name"></span><span class="state"></span></div>
<div class="track" role="progressbar" aria-valuemin="0" aria-valuemax="100"><div class="fill"></div></div>
<div class="details"></div><div class="output"></div><ul></ul></li></template>
<script>${SCRIPT}</script>
</html>
`;
