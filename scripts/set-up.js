// Lets `npm start` and `npm test` work on a fresh clone: installs when needed, then builds.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const installed = existsSync(new URL("../node_modules/typescript", import.meta.url));
// Installing runs the `prepare` script, which builds.
const command = installed ? "npm run --silent build" : "npm ci --include=dev";
process.exit(spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1);
