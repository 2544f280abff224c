import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { product } from '@octs/experiment';

/** Makes a process, and those that it starts, note their peak memory in kB as they go. */
const NOTE_PEAK = `import { writeFileSync } from 'node:fs';
const note = () => writeFileSync(process.env.PEAKS + '/' + process.pid, String(process.resourceUsage().maxRSS));
process.on('exit', note);
setInterval(note, 500).unref();`;

export interface Finished {
  readonly stdout: string;
  readonly stderr: string;
  readonly seconds: number;
  /** The highest resident memory of any one of its processes, if that was asked for. */
  readonly peakBytes: number;
}

export interface Started {
  readonly child: ChildProcess;
  readonly finished: Promise<Finished>;
  says(text: string): Promise<void>;
}

export interface StartOptions {
  readonly env?: NodeJS.ProcessEnv;
  readonly measureMemory?: boolean;
  /** A command that runs the command, such as `ip netns exec NAME`. */
  readonly prefix?: readonly string[];
  /** The built checkout whose command runs. By default, this one. */
  readonly checkout?: string;
}

/** A scratch folder in which the built command runs, with none of the caller's stores. */
export class Workbench {
  readonly folder: string = mkdtempSync(join(tmpdir(), 'octs-tool-'));
  private readonly children = new Set<ChildProcess>();

  start(line: string, options: StartOptions = {}): Started {
    const { env, measureMemory, prefix = [], checkout = product.root } = options;
    const { OCTS_HOME, OCTS_REDIS_URL, OCTS_MONGODB_URI, ...inherited } = process.env;
    if (inherited.OCTS_INSTANCES) inherited.OCTS_INSTANCES = resolve(inherited.OCTS_INSTANCES);
    const PEAKS = mkdtempSync(join(this.folder, 'peaks-'));
    const NODE_OPTIONS = `--import data:text/javascript,${encodeURIComponent(NOTE_PEAK)}`;
    const bin = resolve(checkout, 'bin/octs.js');
    const [program, ...args] = [...prefix, process.execPath, bin, ...line.split(' ')];
    const startedAt = performance.now();
    const child = spawn(program, args, {
      cwd: this.folder,
      env: { ...inherited, ...(measureMemory && { PEAKS, NODE_OPTIONS }), ...env },
    });
    this.children.add(child);
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (text) => {
        output[stream] += text;
      });
    }
    const finished = once(child, 'close').then(([code]) => {
      this.children.delete(child);
      if (code) throw new Error(`octs ${line} exited with ${code}:\n${output.stderr}`);
      const peaks = readdirSync(PEAKS).map((pid) => Number(readFileSync(join(PEAKS, pid), 'utf8')));
      return {
        ...output,
        seconds: (performance.now() - startedAt) / 1000,
        peakBytes: 1024 * Math.max(0, ...peaks),
      };
    });
    const says = async (text: string): Promise<void> => {
      while (!output.stderr.includes(text) && this.children.has(child)) await sleep(20);
    };
    return { child, finished, says };
  }

  run(line: string, options?: StartOptions): Promise<Finished> {
    return this.start(line, options).finished;
  }

  /** Runs `action` on new local servers, with one worker on all cores. */
  async onFarm<T>(action: (worker: Started) => Promise<T>, options?: StartOptions): Promise<T> {
    await this.run('services up');
    try {
      const worker = this.start('worker', options);
      await worker.says('worker ready');
      return await action(worker);
    } finally {
      for (const child of this.children) child.kill('SIGKILL');
      await this.run('services down');
    }
  }

  static async use<T>(action: (bench: Workbench) => Promise<T>): Promise<T> {
    const bench = new Workbench();
    try {
      return await action(bench);
    } finally {
      for (const child of bench.children) child.kill('SIGKILL');
      rmSync(bench.folder, { recursive: true, force: true, maxRetries: 5 });
    }
  }
}
