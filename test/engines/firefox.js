// Runs a script in Firefox. Playwright drives only its own build of it, so the page asks a server for its work.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { folderWith } from "../support/moonlift.js";
import { findProgram } from "../support/programs.js";

/** A fresh profile would otherwise call home, and stop a script that runs for long. */
const preferences = {
  "network.proxy.type": 1,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.ssl": "127.0.0.1",
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disablePrefetch": true,
  "network.trr.mode": 5,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.max_script_run_time": 0,
};

function profileFor(port) {
  const all = { ...preferences, "network.proxy.http_port": port, "network.proxy.ssl_port": port };
  const lines = Object.entries(all).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`);
  return folderWith({ "user.js": lines.join("") });
}

const page = `<!doctype html><script type="module">
  const post = (path, value) => fetch(path, { method: "POST", body: JSON.stringify(value) });
  try {
    for (const result of (await import("/script.js")).default()) await post("/result", result);
    post("/end", "");
  } catch (error) {
    post("/end", error + "\\n" + error.stack);
  }
</script>`;

/** `script` is an ES module whose default export is a generator. Gives the values that it yields. */
export async function runInFirefox(script) {
  const results = [];
  const server = createServer(async (request, response) => {
    if (request.url === "/result") results.push(await json(request));
    if (request.url === "/end") server.emit("end", await json(request));
    const [type, body] = request.url === "/script.js" ? ["javascript", script] : ["html", page];
    response.setHeader("Content-Type", `text/${type}; charset=utf-8`).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const profile = profileFor(port);
  const words = ["--headless", "--no-remote", "--profile", profile, `http://127.0.0.1:${port}/`];
  const options = { stdio: "ignore", env: { ...process.env, HOME: profile, TZ: "UTC" }, timeout: 280_000 };
  const firefox = spawn(findProgram("firefox"), words, options);
  const exit = once(firefox, "exit").then(() => [`Firefox stopped after ${JSON.stringify(results.at(-1))}`]);
  const [failure] = await Promise.race([once(server, "end"), exit]);
  firefox.kill();
  await exit;
  server.close().closeAllConnections();
  if (failure) throw new Error(failure);
  return results;
}
