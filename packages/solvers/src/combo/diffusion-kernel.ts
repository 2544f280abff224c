import { type Bits, exp, savable, wordCount } from '@octs/core';

/**
 * The ARD diffusion kernel of the hypercube, scaled to 1 on its diagonal: the product of tanh βᵢ
 * over the variables in which two points differ. A table for each byte holds that byte's products.
 */
export class DiffusionKernel {
  private readonly width: number;
  private readonly factors: Float64Array;
  private readonly tables: Float64Array;

  constructor(betas: readonly number[]) {
    this.width = wordCount(betas.length);
    this.factors = new Float64Array(32 * this.width);
    this.factors.set(betas.map(tanh));
    this.tables = new Float64Array(1024 * this.width);
    for (let byte = 0; byte < 4 * this.width; byte++) this.tabulate(byte);
  }

  setBeta(variable: number, beta: number): void {
    this.factors[variable] = tanh(beta);
    this.tabulate(variable >> 3);
  }

  /** Writes the kernel between `point` and the first `count` of `points`, from `target[at]` on. */
  row(point: Bits, points: Int32Array, count: number, target: Float64Array, at: number): void {
    const { width, tables } = this;
    for (let word = 0; word < width; word++) {
      const own = point[word];
      const base = word << 10;
      for (let i = 0, from = word; i < count; i++, from += width) {
        const differing = own ^ points[from];
        const low =
          tables[base | (differing & 255)] * tables[base | 256 | ((differing >> 8) & 255)];
        const high =
          tables[base | 512 | ((differing >> 16) & 255)] * tables[base | 768 | (differing >>> 24)];
        target[at + i] = word === 0 ? low * high : target[at + i] * low * high;
      }
    }
  }

  private tabulate(byte: number): void {
    const { tables } = this;
    const at = byte << 8;
    tables[at] = 1;
    for (let bit = 0; bit < 8; bit++) {
      const factor = this.factors[8 * byte + bit];
      const half = 1 << bit;
      for (let i = at; i < at + half; i++) tables[i + half] = tables[i] * factor;
    }
  }
}

function tanh(x: number): number {
  const decay = exp(-2 * x);
  return (1 - decay) / (1 + decay);
}

savable(DiffusionKernel);
