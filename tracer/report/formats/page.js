"use strict";
const byId = (id) => document.getElementById(id);
const frames = [...document.querySelectorAll(".frame")];
const parts = [...document.querySelectorAll(".part")];
const framesOf = (part) => frames.filter((frame) => frame.parentNode === part);
const rowsOf = (part) => [...part.querySelectorAll(".rows tbody tr")];
const rowOf = (frame) => Number(frame.dataset.row ?? -1);
let at = 0;

function markRows(part, frame) {
  // The rows after an open question would answer it.
  const asking = framesOf(part).find((f) => frames.indexOf(f) >= at && f.querySelector(".question"));
  rowsOf(part).forEach((row, n) => {
    row.hidden = asking !== undefined && n > rowOf(asking);
    row.classList.toggle("now", n === rowOf(frame));
    row.classList.toggle("later", n > rowOf(frame));
  });
  const now = part.querySelector("tr.now");
  const box = now?.closest(".table");
  if (box) box.scrollTop = now.offsetTop - box.clientHeight / 2;
}

function show(wanted) {
  const before = frames[at].parentNode;
  at = Math.min(Math.max(wanted, 0), frames.length - 1);
  const frame = frames[at];
  const part = frame.parentNode;
  for (const each of frames) each.hidden = each !== frame;
  for (const each of parts) each.hidden = each !== part;
  markRows(part, frame);
  const name = parts.length > 1 ? `Part ${parts.indexOf(part) + 1}, ` : "";
  byId("place").textContent = name + frame.dataset.label;
  byId("slider").value = at;
  byId("back").disabled = at === 0;
  byId("next").disabled = at === frames.length - 1;
  if (part !== before) scrollTo(0, 0);
}

addEventListener("keydown", (event) => {
  const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: frames.length - 1 }[event.key];
  if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(to);
});
byId("back").onclick = () => show(at - 1);
byId("next").onclick = () => show(at + 1);
byId("slider").max = frames.length - 1;
byId("slider").oninput = (event) => show(Number(event.target.value));
for (const button of document.querySelectorAll(".question button")) button.onclick = () => show(at + 1);
for (const frame of frames) {
  const row = rowsOf(frame.parentNode)[rowOf(frame)];
  if (row) row.onclick = () => show(frames.indexOf(frame));
}
byId("replay").hidden = false;
show(0);
