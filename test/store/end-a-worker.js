// Preloaded into the command: ends one worker thread from outside, once the run has some parts.
import { existsSync, readdirSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const folder = process.env.WATCHED_FOLDER;

if (isMainThread) {
  process.once("worker", (worker) => {
    setInterval(() => existsSync(folder) && readdirSync(folder).length > 8 && worker.terminate(), 5).unref();
  });
}
