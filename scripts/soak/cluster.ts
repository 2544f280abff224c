import type { ChildProcess } from 'node:child_process';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Workbench } from '../support/workbench.ts';
import { Disk } from './disk.ts';
import { HUB_ADDRESS, type Network } from './network.ts';

export const WORKERS = 3;
const RESTART_MS = 500;

/** Two servers on the hub of a network, and a worker on each host. Each has a disk of its own. */
export class Cluster {
  /** How often each server has ended by itself, as MongoDB does on a full disk. */
  readonly crashes: Record<string, number> = {};
  private readonly env = {
    OCTS_REDIS_URL: `redis://${HUB_ADDRESS}:6379`,
    OCTS_MONGODB_URI: `mongodb://${HUB_ADDRESS}:27017/soak`,
  };
  private readonly processes = new Map<string, ChildProcess>();
  private readonly disks = new Map<string, Disk>();
  private readonly keptDown = new Set<string>();
  private isOver = false;

  constructor(
    private readonly bench: Workbench,
    readonly network: Network,
  ) {}

  startServers(redis: string, mongod: string): void {
    const forRedis = `--bind ${HUB_ADDRESS} --protected-mode no --appendonly yes --dir`;
    void this.supervise('redis', [redis, ...forRedis.split(' '), this.disk('redis').folder]);
    // Its journal is allocated ahead, so it meets a full disk only when it writes its tables.
    const forMongo = `--bind_ip ${HUB_ADDRESS} --nounixsocket --syncdelay 2 --dbpath`;
    void this.supervise('mongodb', [mongod, ...forMongo.split(' '), this.disk('mongodb').folder]);
  }

  killServer(name: string): void {
    this.keptDown.add(name);
    this.signal(name, 'SIGKILL');
  }

  restartServer(name: string): void {
    this.keptDown.delete(name);
  }

  /** As a service manager would, it starts the worker again if that finds a server away. */
  startWorker(host: number): void {
    const name = `worker${host}`;
    const { folder } = this.disk(name);
    const LOG = join(folder, 'worker.log');
    rmSync(LOG, { force: true });
    const { child, finished } = this.bench.start('worker --threads 1 --allow-code', {
      env: { ...this.env, LOG, TMPDIR: folder, OCTS_CHECKPOINT_SECONDS: '2' },
      prefix: [...this.network.prefix(host), 'sh', '-c', 'exec "$@" 2> "$LOG"', 'sh'],
    });
    this.processes.set(name, child);
    finished.catch((error) => {
      const log = readFileSync(LOG, 'utf8');
      if (log.includes('worker ready')) throw new Error(`${error.message}${log}`);
      this.startWorker(host);
    });
  }

  signal(name: string, signal: NodeJS.Signals): void {
    this.processes.get(name)?.kill(signal);
  }

  /** Of a server, or of a worker's log and temporary files. */
  disk(name: string): Disk {
    const disk = this.disks.get(name) ?? new Disk();
    this.disks.set(name, disk);
    return disk;
  }

  /** Runs a command on the hub, trying again while a server is away. */
  async octs(line: string): Promise<string> {
    for (let tries = 60; ; tries--) {
      try {
        return (await this.bench.run(line, { env: this.env, prefix: this.network.prefix() }))
          .stdout;
      } catch (error) {
        if (tries === 0) throw error;
        await sleep(1000);
      }
    }
  }

  remove(): void {
    this.isOver = true;
    this.network.remove();
    for (const disk of this.disks.values()) disk.remove();
    this.disks.clear();
  }

  /** Starts a server whenever it is neither running nor kept down. */
  private async supervise(name: string, command: readonly string[]): Promise<void> {
    const [program, ...args] = [...this.network.prefix(), ...command];
    for (; !this.isOver; await sleep(RESTART_MS)) {
      if (this.keptDown.has(name)) continue;
      const server = spawn(program, args, { cwd: this.bench.folder, stdio: 'ignore' });
      this.processes.set(name, server);
      const [, signal] = await once(server, 'exit');
      if (signal !== 'SIGKILL') this.crashes[name] = (this.crashes[name] ?? 0) + 1;
    }
  }
}
