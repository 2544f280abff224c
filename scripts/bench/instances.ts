// Instances of the kinds in the Gset and in Biq Mac, as text for a file. A seed decides each.

import { Random } from '@octs/core';

type Edge = readonly [from: number, to: number];
type Shape = (vertices: number, random: Random) => Edge[];

function uniform(degree: number): Shape {
  return (vertices, random) =>
    Array.from({ length: (vertices * degree) / 2 }, () => [
      random.below(vertices),
      random.below(vertices),
    ]);
}

/** Each vertex goes into a uniform triangle, and is joined to its corners. */
function planar(vertices: number, random: Random): Edge[] {
  const triangles = [[0, 1, 2]];
  const edges: Edge[] = [0, 1, 2].map((corner) => [corner, (corner + 1) % 3]);
  for (let vertex = 3; vertex < vertices; vertex++) {
    const at = random.below(triangles.length);
    const [a, b, c] = triangles[at];
    edges.push([a, vertex], [b, vertex], [c, vertex]);
    triangles[at] = [a, b, vertex];
    triangles.push([a, vertex, c], [vertex, b, c]);
  }
  return edges;
}

function torus(width: number): Shape {
  return (vertices) =>
    Array.from({ length: vertices }, (_, vertex): Edge[] => [
      [vertex, vertex - (vertex % width) + ((vertex + 1) % width)],
      [vertex, (vertex + width) % vertices],
    ]).flat();
}

const twoPlanar: Shape = (vertices, random) => [
  ...planar(vertices, random),
  ...planar(vertices, random),
];

/** An edge list in the Gset's format, without loops and repeats. */
function graph(shape: Shape, vertices: number, isSigned: boolean): (seed: number) => string {
  return (seed) => {
    const random = new Random(seed, vertices);
    const pairs = shape(vertices, random)
      .filter(([i, j]) => i !== j)
      .map(([i, j]) => `${Math.min(i, j) + 1} ${Math.max(i, j) + 1}`);
    const weight = (): number => (isSigned ? 2 * random.below(2) - 1 : 1);
    return listing(
      vertices,
      [...new Set(pairs)].map((pair) => `${pair} ${weight()}`),
    );
  };
}

/** A full upper triangle of whole numbers from −100 to 100. */
function denseQubo(dim: number): (seed: number) => string {
  return (seed) => {
    const random = new Random(seed, dim);
    const row = (i: number): string[] =>
      Array.from({ length: dim - i }, (_, k) => `${i + 1} ${i + k + 1} ${random.below(201) - 100}`);
    return listing(dim, Array.from({ length: dim }, (_, i) => row(i)).flat());
  };
}

function listing(size: number, lines: readonly string[]): string {
  return `${size} ${lines.length}\n${lines.join('\n')}\n`;
}

export const GRAPHS: Readonly<Record<string, (seed: number) => string>> = {
  'random-800': graph(uniform(48), 800, false),
  'random-2000': graph(uniform(20), 2000, false),
  'random-5000': graph(uniform(5), 5000, false),
  'signed-random-5000': graph(uniform(5), 5000, true),
  'planar-800': graph(twoPlanar, 800, false),
  'signed-planar-800': graph(twoPlanar, 800, true),
  'planar-2000': graph(twoPlanar, 2000, false),
  'signed-planar-2000': graph(twoPlanar, 2000, true),
  'planar-5000': graph(twoPlanar, 5000, false),
  'torus-2000': graph(torus(20), 2000, true),
  'torus-5000': graph(torus(50), 5000, true),
};

export const QUBOS: Readonly<Record<string, (seed: number) => string>> = {
  'dense-500': denseQubo(500),
  'dense-1500': denseQubo(1500),
};
