import { basename } from 'node:path';
import { quote } from '@octs/core';
import { FILE_LIMITS } from '../files/read-problem-file.ts';
import { isNumber, type ProblemText, TextLines } from '../files/text-lines.ts';
import { roundingNotes, sumOfSizes, Weights } from '../files/weights.ts';
import type { Formula } from './formula.ts';

const FORMS = 'The forms that are read: DIMACS CNF; WCNF with a "p wcnf" header; WCNF of 2022.';

/** Clauses with whole weights that are `scale` times the file's. */
export interface FileFormula extends Formula {
  readonly scale: number;
  /** Tells of rounded weights. */
  readonly notes?: readonly string[];
}

interface Header {
  readonly line: number;
  readonly weighted: boolean;
  readonly dim: number;
  readonly clauses: number;
  /** A weight from here up makes a clause hard. */
  readonly top?: number;
}

/** Reads DIMACS CNF, WCNF with a `p wcnf` header, and the 2022 WCNF, which has none. */
export function readFormula(text: ProblemText): FileFormula {
  return new FormulaReader(text).read();
}

class FormulaReader {
  private readonly lines: TextLines;
  private readonly weights: Weights;
  private readonly soft: number[][] = [];
  private readonly hard: number[][] = [];
  private header: Header | undefined;
  /** The clause count that the MaxSAT Evaluation puts in a comment. */
  private noted = 0;
  /** Where the clause that is being read belongs. */
  private list: number[][] | undefined;
  private readonly literals: number[] = [];
  private highest = 0;
  private heaviest = 0;

  constructor(private readonly file: ProblemText) {
    this.lines = new TextLines(file);
    this.weights = new Weights(this.lines);
  }

  private get count(): number {
    return this.soft.length + this.hard.length;
  }

  read(): FileFormula {
    for (const words of this.lines.words()) {
      const [first] = words;
      // SATLIB's files close with it, and then a 0 that is no clause.
      if (first === '%') break;
      if (words[1] === '"ncls":') this.noted = Number(words[2]);
      if (/^c/i.test(first)) continue;
      if (/^p$/i.test(first)) this.readHeader(words);
      else for (const word of words) this.readWord(word);
    }
    this.checkWhole();
    return this.formula();
  }

  private readHeader([, format = '', dim, clauses, top, ...rest]: string[]): void {
    const { lines } = this;
    if (this.header || this.list || this.count > 0)
      lines.refuse('a header must come first, and only once.');
    const weighted = /^wcnf$/i.test(format);
    if (!(weighted || /^cnf$/i.test(format)) || rest.length > 0 || (top && !weighted)) {
      lines.refuse(
        `write the header as "p cnf VARIABLES CLAUSES" or "p wcnf VARIABLES CLAUSES TOP".\n${FORMS}`,
      );
    }
    this.header = {
      line: lines.number,
      weighted,
      dim: lines.integer(dim, 'the number of variables', 1, FILE_LIMITS.variables),
      clauses: lines.integer(clauses, 'the number of clauses', 0, FILE_LIMITS.entries),
      top: top === undefined ? undefined : this.weights.check(top),
    };
  }

  private readWord(word: string): void {
    const { header } = this;
    if (!this.list) {
      const weighted = header?.weighted ?? true;
      this.list = this.begin(weighted ? word : '1');
      if (weighted) return;
    }
    const most = header?.dim ?? FILE_LIMITS.variables;
    const literal = this.lines.integer(word, 'a literal', -most, most);
    this.highest = Math.max(this.highest, Math.abs(literal));
    if (literal !== 0) return void this.literals.push(literal);
    this.list.push(this.literals.splice(0));
    this.list = undefined;
  }

  private begin(weight: string): number[][] {
    const { header, lines } = this;
    if (!header && this.count === 0 && !isNumber(weight) && !/^h$/i.test(weight)) {
      lines.refuse(`a file that begins ${quote(weight)} is of no known form.\n${FORMS}`);
    }
    if (!header && /\.cnf(\.\w+)?$/i.test(this.file.name)) {
      lines.refuse(
        'with no header, weights look like literals. Begin with "p cnf VARIABLES CLAUSES".',
      );
    }
    const most = header?.clauses ?? FILE_LIMITS.entries;
    if (this.count === most) {
      lines.refuse(
        `there are more clauses than the ${most} that ${header ? 'the header counts' : 'are allowed'}.`,
      );
    }

    const value = /^h$/i.test(weight) ? Number.POSITIVE_INFINITY : this.weights.check(weight);
    if (value < 0)
      lines.refuse(`the weight ${weight} is negative. A CNF needs its "p cnf" header.`);
    if (/^h$/i.test(weight) || value >= (header?.top ?? Number.NaN)) return this.hard;
    this.weights.add(weight);
    this.heaviest = Math.max(
      this.heaviest,
      /^[1-9]\d*$/.test(weight) ? value : Number.POSITIVE_INFINITY,
    );
    return this.soft;
  }

  private checkWhole(): void {
    const { header, lines, count } = this;
    if (this.list && !header && count === 0) lines.refuse(`no clause ends in 0.\n${FORMS}`);
    if (this.list) lines.refuse('the last clause has no closing 0. Check that the file is whole.');
    const counted = header?.clauses ?? this.noted;
    if (count < counted) lines.refuseCount(counted, 'clauses', count, header?.line);
    if (!header && this.highest === 0) lines.refuse(`there is no variable.\n${FORMS}`);
    const otherName = /^(?!.*wcnf).*\.\w+$/i.test(basename(this.file.name));
    if (
      !header &&
      otherName &&
      this.hard.length === 0 &&
      !this.noted &&
      this.heaviest <= this.highest
    ) {
      lines.refuse(
        'the first number of a clause may be a weight or a literal. Add a "p cnf" header, or name the file .wcnf.',
        1,
      );
    }
  }

  private formula(): FileFormula {
    const hardWeightOf = (values: readonly number[], scale: number): number =>
      sumOfSizes(values) + Math.max(scale, 1);
    const scaled = this.weights.scaled(
      (values, scale) => sumOfSizes(values) + this.hard.length * hardWeightOf(values, scale),
    );
    const { values, scale } = scaled;
    const hardWeight = hardWeightOf(values, scale);
    const notes = roundingNotes(scaled, undefined, 'feasible value');
    const clauses = this.soft.map((literals, index) => ({ weight: values[index], literals }));
    for (const literals of this.hard) clauses.push({ weight: hardWeight, literals });
    const dim = this.header?.dim ?? this.highest;
    return { dim, clauses, scale, notes, ...(this.hard.length > 0 && { hardWeight }) };
  }
}
