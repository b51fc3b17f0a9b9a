// Connects the menus, the editors and the workers.

import { luaVersions } from "../../../runtime/versions.ts";
import { pairsAt, pairsOf } from "./correspondence.js";
import { javascriptViewer, light, luaEditor, replaceText, reveal, showFindings } from "./editors.js";
import { examples } from "./examples.js";
import { fragmentOf, programIn } from "./link.js";
import { analyser, startRun } from "./workers.js";

const page = Object.fromEntries(
  [...document.querySelectorAll("[id]")].map((element) => [element.id, element]),
);

let pairs = [];
let isNewProgram = true;
let pendingUpdate;
let stopRun;

const views = {
  lua: luaEditor(page.lua, { onPoint: pointAt("lua", "javascript"), onEdit, onRun: run }),
  javascript: javascriptViewer(page.javascript, { onPoint: pointAt("javascript", "lua") }),
};

const program = () => ({ source: views.lua.state.doc.toString(), lua: page.dialect.value });

function pointAt(side, otherSide) {
  return (line, offset) => {
    const { exact, around } = pairsAt(pairs, side, line, offset);
    for (const [name, view] of Object.entries(views)) {
      const sideOf = (pair) => pair[name];
      light(view, exact.map(sideOf), around.map(sideOf));
    }
    if (exact.length > 0) reveal(views[otherSide], exact[0][otherSide]);
  };
}

const analyse = analyser(({ findings, compiled, failure }) => {
  // The text has changed since, and its own analysis is to come.
  if (pendingUpdate !== undefined) return;
  showFindings(views.lua, findings);
  page.findings.value = `${findings.length || "no"} finding${findings.length === 1 ? "" : "s"}`;
  page.javascript.classList.toggle("stale", !compiled);
  page.size.value = failure ?? `${(compiled.code.length / 1000).toFixed(1)} kB`;
  if (!compiled) return;
  const { scrollTop } = views.javascript.scrollDOM;
  replaceText(views.javascript, compiled.code);
  views.javascript.scrollDOM.scrollTop = scrollTop;
  pairs = pairsOf(compiled.map, views.lua.state.doc, views.javascript.state.doc);
  // The program's own code comes after the imports and tables that every module starts with.
  if (isNewProgram && pairs.length > 0) reveal(views.javascript, pairs[0].javascript, "start");
  isNewProgram = false;
});

async function saveInAddress() {
  history.replaceState(null, "", await fragmentOf(program()));
}

function onEdit() {
  pairs = [];
  page.example.value = "";
  clearTimeout(pendingUpdate);
  pendingUpdate = setTimeout(() => {
    pendingUpdate = undefined;
    analyse(program());
    saveInAddress();
  }, 200);
}

function print(text, className = "") {
  page.output.append(Object.assign(document.createElement("span"), { textContent: `${text}\n`, className }));
  requestAnimationFrame(() => page.output.scrollTo(0, page.output.scrollHeight));
}

function run() {
  stopRun?.();
  page.output.replaceChildren();
  page.status.value = "running";
  page.stop.disabled = false;
  stopRun = startRun(program(), {
    print,
    finish({ milliseconds, error, isStopped }) {
      stopRun = undefined;
      page.stop.disabled = true;
      if (error !== undefined) print(error, "error");
      page.status.value = isStopped
        ? "stopped"
        : error !== undefined
          ? "failed"
          : `done in ${Math.ceil(milliseconds)} ms`;
    },
  });
  return true;
}

function open({ source, lua, title = "" }) {
  page.dialect.value = luaVersions.includes(lua) ? lua : "5.4";
  isNewProgram = true;
  replaceText(views.lua, source);
  reveal(views.lua, { from: 0 });
  onEdit();
  page.example.value = title;
  run();
}

async function openAddress() {
  try {
    open((await programIn(location.hash)) ?? examples[0]);
  } catch {
    page.output.replaceChildren();
    print("This link is damaged. It may have been cut short when it was copied.", "error");
  }
}

async function share() {
  await saveInAddress();
  // Only a secure page has a clipboard, and the browser may refuse it.
  const copying = navigator.clipboard?.writeText(location.href) ?? Promise.reject();
  page.share.textContent = await copying.then(
    () => "Copied",
    () => "See address bar",
  );
  setTimeout(() => page.share.replaceChildren("Copy link"), 2000);
}

page.dialect.append(
  ...luaVersions.map(
    (version) =>
      new Option(version === "jit" ? "LuaJIT" : `Lua ${version}`, version, false, version === "5.4"),
  ),
);
page.example.append(...examples.map(({ title }) => new Option(title)));
page.dialect.addEventListener("change", onEdit);
page.example.addEventListener("change", () =>
  open(examples.find(({ title }) => title === page.example.value)),
);
page.run.addEventListener("click", run);
page.stop.addEventListener("click", () => stopRun?.());
page.share.addEventListener("click", share);
addEventListener("hashchange", openAddress);
openAddress();
