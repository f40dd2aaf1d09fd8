import { type ChildProcess, execFile, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { type Ended, ended, until } from "./support.js";

const PROGRAMS = ["mungekey", "munged", "slurmctld", "slurmd", "sbatch", "sinfo", "squeue", "scancel", "scontrol"];
const PATH = [process.env.PATH, "/usr/sbin"].join(delimiter);

/** Why no cluster can be started here, if so. */
export function clusterObstacle(): string | undefined {
  const absent = PROGRAMS.find((name) => !PATH.split(delimiter).some((folder) => existsSync(join(folder, name))));
  if (absent) return `${absent} is not installed`;
  return process.getuid?.() === 0 ? undefined : "the daemons need root";
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(servers.map((server) => new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve))));
  const ports = servers.map((server) => (server.address() as { port: number }).port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

function configuration(folder: string, [controlPort, nodePort]: number[]): string {
  const host = hostname().split(".")[0];
  return `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controlPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=${folder}/munge.sock
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=ALL Default=YES State=UP
`;
}

/** A real Slurm of one node with two cores, on loopback, with all its state in a temporary folder. */
export class Cluster {
  private readonly folder = mkdtempSync(join(tmpdir(), "slurm-"));
  private readonly daemons: { child: ChildProcess; end: Promise<Ended> }[] = [];
  /** What a process needs in its environment to reach this cluster. */
  readonly env = { PATH, SLURM_CONF: join(this.folder, "slurm.conf") };

  async run(program: string, ...words: string[]): Promise<string> {
    return (await promisify(execFile)(program, words, { env: { ...process.env, ...this.env } })).stdout.trim();
  }

  private launch(program: string, ...words: string[]): void {
    const child = spawn(program, words, { cwd: this.folder, env: { ...process.env, ...this.env } });
    this.daemons.push({ child, end: ended(child) });
  }

  private async waitFor(holds: () => boolean | Promise<boolean>): Promise<void> {
    await until(async () => {
      const dead = this.daemons.find(({ child }) => child.exitCode !== null);
      if (dead) throw new Error(`${dead.child.spawnfile} ended:\n${(await dead.end).stderr}`);
      return holds();
    }, 100);
  }

  async start(): Promise<void> {
    const at = (name: string) => join(this.folder, name);
    for (const name of ["state", "spool"]) mkdirSync(at(name));
    writeFileSync(this.env.SLURM_CONF, configuration(this.folder, await freePorts(2)));
    await this.run("mungekey", "-c", "-k", at("munge.key"));
    const files = { "key-file": "key", socket: "sock", "pid-file": "pid", "log-file": "log", "seed-file": "seed" };
    const flags = Object.entries(files).map(([flag, ending]) => `--${flag}=${at(`munge.${ending}`)}`);
    this.launch("munged", "-F", "-f", ...flags);
    await this.waitFor(() => existsSync(at("munge.sock")));
    this.launch("slurmctld", "-D");
    this.launch("slurmd", "-D");
    await this.waitFor(async () => (await this.run("sinfo", "-h", "-o", "%t").catch(() => "")) === "idle");
  }

  /** Waits until no job is queued, running or ending. */
  drain(): Promise<void> {
    return this.waitFor(async () => (await this.run("squeue", "-h")) === "");
  }

  async stop(): Promise<void> {
    if (this.daemons.length === 3 && this.daemons.every(({ child }) => child.exitCode === null)) {
      await this.run("scancel", "--partition=main");
      await this.drain();
    }
    for (const { child } of this.daemons.toReversed()) {
      if (child.kill()) await new Promise((resolve) => child.once("exit", resolve));
    }
    rmSync(this.folder, { recursive: true, force: true });
  }
}
