import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: Math.min(4, availableParallelism()),
    // A test may compile several kernels on a cold cache.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    env: { EPISWEEP_CACHE: join(tmpdir(), "episweep-test-cache") },
  },
});
