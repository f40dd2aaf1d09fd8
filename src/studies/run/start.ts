import { InputError } from "../../common/errors.js";
import { VERSION } from "../../common/package.js";
import type { Model } from "../../model/model.js";
import { blockCount } from "../../pool/blocks.js";
import { kernelFolderOf, RunDirectory } from "../../store/directory.js";
import type { Job, JobResult } from "../../store/job.js";
import { toJson } from "../../store/json.js";
import { differences, FORMAT_VERSION, type Identity, identify, type RunRecord } from "../../store/record.js";
import { typedPath } from "../../store/shell.js";
import { advanceRun, blockCost, planStored } from "./parts.js";
import type { Outcome } from "./stream.js";
import type { JobOptions, RunOptions, Study } from "./study.js";

/** A kill loses the part in hand. This leaves room for rows several times slower than estimated. */
const PART_NANOSECONDS = 3e8;
const FEWEST_PARTS = 32;
const MOST_PARTS = 2048;

function recordOf<Setup, Digest>(identity: Identity, job: Job<Setup, Digest>): RunRecord {
  const blocks = blockCount(job.layout);
  const wanted = Math.floor(Math.min(PART_NANOSECONDS / blockCost(job), blocks / FEWEST_PARTS));
  return {
    format: FORMAT_VERSION,
    version: VERSION,
    ...identity,
    seed: (identity.options.seed as number | undefined) ?? 1,
    settings: job.settings,
    points: job.layout.count * job.pointsPerUnit,
    units: job.layout.count,
    blockSize: job.layout.blockSize,
    blocksPerPart: Math.max(wanted, Math.ceil(blocks / MOST_PARTS)),
    fields: job.fields,
    writesResult: job.writesResult ?? false,
    warnings: job.warnings,
  };
}

function checkSameJob({ path, record }: RunDirectory, identity: Identity): void {
  const lines = differences(record, identity);
  if (lines.length === 0) return;
  throw new InputError(
    [`${path} holds a different job. What differs:`, ...lines].join("\n    "),
    `Give --out a new folder, or go on with that job: episweep resume ${typedPath(path)}`,
  );
}

/** Begins a study in a run directory, or goes on where the same job is there already. */
export async function startRun<Options extends JobOptions, Setup, Digest, Result extends JobResult>(
  study: Study<Options, Setup, Digest, Result>,
  model: Model,
  jobOptions: Options,
  path: string,
  options: RunOptions,
): Promise<{ run: RunDirectory; outcome: Outcome<Result> }> {
  const began = performance.now();
  const identity = await identify(study.kind, model.source, jobOptions);
  let run = await RunDirectory.find(path);
  let job: Job<Setup, Digest, Result> | undefined;
  try {
    if (!run) {
      job = await study.plan(model, jobOptions, kernelFolderOf(path));
      const record = recordOf(identity, job);
      run = await RunDirectory.create(path, record, model.source);
      // A process that got there first may have made other choices, and they hold.
      if (toJson(run.record) !== toJson(record)) {
        job.close?.();
        job = undefined;
      }
    }
    checkSameJob(run, identity);
    job ??= await planStored(study, run, model);
    return { run, outcome: await advanceRun(run, job, options, began) };
  } finally {
    job?.close?.();
  }
}
