// npm run bench [-- SECTION... --quick]. See README.md beside this file.
import { availableParallelism, cpus, totalmem, type } from "node:os";
import { QUICK } from "./harness/settings.js";
import { peerVersions } from "./peers/peers.js";
import { ensemble, sobol } from "./sections/draws.js";
import { adaptive, stiff } from "./sections/equal-error.js";
import { f32, rk4, workers } from "./sections/fixed-step.js";
import { r0, regime } from "./sections/maps.js";
import { memory, memoryWriting } from "./sections/memory.js";
import { formats, writing } from "./sections/output.js";
import { compile, warm } from "./sections/start-up.js";
import { strata } from "./sections/strata.js";

const SECTIONS = new Map([
  ["rk4", ["RK4 in f64, one core", rk4]],
  ["f32", ["RK4 in f32 beside f64, one core", f32]],
  ["adaptive", ["The default solver at equal achieved error, one core", adaptive]],
  ["stiff", ["A stiff model at equal achieved error, one core", stiff]],
  ["r0", ["R0 maps, one core", r0]],
  ["regime", ["A regime map of SITA", regime]],
  ["workers", ["RK4 on two workers beside one", workers]],
  ["ensemble", ["Ensembles beside a grid: SITA by RK4, one core", ensemble]],
  ["sobol", ["Sobol indices of R0 over the 11 parameters of SITA, two workers", sobol]],
  ["strata", ["The cost of more age groups, one core", strata]],
  ["compile", ["One point, with and without compiling: the whole command", compile]],
  ["warm", ["R0 and a peak at 400 points with a warm cache: the whole command", warm]],
  ["formats", ["Rows of an R0 map to each format, two workers", formats]],
  ["writing", ["The cost of writing: SITA by RK4 at 1,000 steps a row, two workers", writing]],
  ["memory", ["Peak memory of an R0 map, two workers", memory]],
  ["memory-writing", ["Peak memory of an R0 map written to Parquet, two workers", memoryWriting]],
]);

const asked = process.argv.slice(2).filter((argument) => argument !== "--quick");
if (!asked.every((name) => SECTIONS.has(name))) {
  console.error("Usage: npm run bench -- [SECTION...] [--quick]\n");
  for (const [name, [title]] of SECTIONS) console.error(`  ${name.padEnd(16)}${title}`);
  process.exit(2);
}

const hardware = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${hardware}, ${type()} ${process.arch}, Node ${process.versions.node}.`);
console.log(`Peers: ${peerVersions().join("; ") || "none installed"}.\n`);
if (QUICK) console.log("This is a smoke run: answers are checked, but the timings mean nothing.\n");

for (const name of asked.length ? asked : SECTIONS.keys()) {
  const [title, section] = SECTIONS.get(name);
  console.log(`## ${title}\n`);
  const start = performance.now();
  try {
    await section();
  } catch (error) {
    console.log(`\n**FAILED:** ${error.message}\n`);
    process.exitCode = 1;
  }
  console.error(`(${name} took ${Math.round((performance.now() - start) / 1000)} s)\n`);
}
