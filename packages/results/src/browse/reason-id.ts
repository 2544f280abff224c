import { allProblems, allSolvers, contentHash, isCode, type RunFailure } from '@octs/experiment';

/** The runner's own last line. */
const POINT = /\n(?:at|after) the point [01]*$/;
const NUMBER = String.raw`[-+]?(?:0x[\da-f]+|\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?:\.\.\.)?`;
/** A number that names the fault or its place: `exit code 3`, `HTTP 503`, `f.js:12`. */
const TELLING = String.raw`\b(?:code|status|signal|errno|error|http|line|exited with)[ :=]{0,2}-?\d+\b(?!\.\d)|\.[a-z]+(?::\d+)+`;

type Mask = readonly [detail: RegExp, replacement: string | ((...match: string[]) => string)];

/** What differs from run to run of one fault. Each mask sees what the earlier ones have left. */
function masks(): Mask[] {
  const names = [...allSolvers, ...allProblems].map(({ name }) => name);
  const builtIn = names.filter((name) => !isCode({ name }));
  const anyOf = (list: readonly string[]): string => list.join('|').replace(/[.+]/g, '\\$&');
  const spec = String.raw`(?:${anyOf(names)}):\w+=\S+|(?:${anyOf(builtIn)})(?![\w/-]|\.\w)`;
  return [
    // What a program logged before Python's traceback. The cause and the headline stay.
    [/^(.*\n.*\n)[\s\S]*\n(?=Traceback \()/, '$1'],
    // Temporary paths, as far as their names are made up.
    [/\bocts-code-\w+/g, '#'],
    [/(?<=[/\\](?:te?mp|T)[/\\])[^\s'"`:,)/\\]+/gi, '#'],
    [/\btmp\.?\w{6,10}\b/g, '#'],
    // Times, UUIDs and hashes.
    [/\b\d{4}-\d\d-\d\dT[\d:.]+Z?|\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/gi, '#'],
    [/\b(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{8,}\b/g, '#'],
    [new RegExp(String.raw`(?<![\w/.-])(?:${spec})`, 'g'), '#'],
    [new RegExp(`(${TELLING})|(?<![a-z\\d])${NUMBER}`, 'gi'), (_, telling) => telling ?? '#'],
    // A point of any dimension as a list, which may be padded, or wrap onto indented lines.
    [/#(?:(?:[ ,.]|\n )*#)+/g, '#'],
    [/(?<! ) +#/g, '#'],
  ];
}

const MOST_REMEMBERED = 1000;

/** Gives equal ids to failures of one cause whose texts differ only in the details of their runs. */
export class ReasonIds {
  private readonly masks = masks();
  private readonly known = new Map<string, string>();

  of({ cause, reason }: Pick<RunFailure, 'cause' | 'reason'>): string {
    const text = `${cause}\n${reason.replace(POINT, '')}`;
    let id = this.known.get(text);
    if (id === undefined) {
      if (this.known.size === MOST_REMEMBERED) this.known.clear();
      id = shortHash(this.essence(text));
      this.known.set(text, id);
    }
    return id;
  }

  /** A program's last lines may repeat its log any number of times, and begin anywhere in it. */
  private essence(text: string): string {
    const masked = this.masks.reduce(
      (rest, [detail, replacement]) => rest.replace(detail, replacement as string),
      text,
    );
    return [...new Set(masked.split('\n'))].sort().join('\n');
  }
}

/** The id of the entry that pools a cause's rarest reasons. */
export function poolId(cause: RunFailure['cause']): string {
  return shortHash(`the rest of ${cause}`);
}

function shortHash(text: string): string {
  return contentHash(text).slice(0, 10);
}
