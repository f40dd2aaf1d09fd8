// Preloaded into a measured process, to leave its peak resident memory, in bytes, in a file.
import { readFileSync, writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

function peakKibibytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  // On Linux maxRSS starts from the size of the parent process; VmHWM does not.
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

if (isMainThread) process.on("exit", () => writeFileSync(process.env.PEAK_MEMORY_FILE, String(1024 * peakKibibytes())));
