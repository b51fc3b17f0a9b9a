// The page's side of worker.js.

const startWorker = () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" });

/** Gives a function that asks for a program's analysis. Only that of the latest program is shown. */
export function analyser(show) {
  const worker = startWorker();
  let [busyWith, latest] = [];
  const send = () => {
    busyWith = latest;
    worker.postMessage({ task: "analyse", ...latest });
  };
  const finish = (analysis) => {
    if (busyWith !== latest) return send();
    busyWith = undefined;
    show(analysis);
  };
  worker.onmessage = ({ data }) => finish(data);
  worker.onerror = ({ message = "the compiler could not be loaded" }) =>
    finish({ findings: [], failure: message });
  return (program) => {
    latest = program;
    if (busyWith === undefined) send();
  };
}

/** Runs a program in a worker of its own, and gives the function that stops it. */
export function startRun(program, { print, finish }) {
  const worker = startWorker();
  const end = (outcome) => {
    worker.onmessage = null;
    worker.terminate();
    finish(outcome);
  };
  worker.onmessage = ({ data }) => ("line" in data ? print(data.line) : end(data));
  worker.onerror = ({ message = "the compiler could not be loaded" }) => end({ error: message });
  worker.postMessage({ task: "run", ...program });
  return () => end({ isStopped: true });
}
