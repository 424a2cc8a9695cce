// The porting report, as text and as data.

export interface Use {
  readonly feature: string;
  readonly title: string;
  readonly replacement: string;
  /** Of the calls that used it. */
  count: number;
  /** Of the first of them. */
  readonly place: string | null;
  /** The commands, enums and variables that it was seen in. */
  readonly words: string[];
}

/** The newest thing that the program uses of the core profile. `version` is ten times the OpenGL version. */
export interface Need {
  readonly version: number;
  /** The command itself, or one of its arguments. */
  readonly reason: string;
  readonly command: string;
  readonly place: string | null;
}

export interface PortingData {
  /** In the order of their first use. */
  readonly uses: readonly Use[];
  /** `null` if the first core profile, 3.2, is enough. */
  readonly need: Need | null;
}

type Shorten = (place: string) => string;

export function combine(parts: readonly PortingData[]): PortingData {
  const uses = new Map<string, Use>();
  for (const use of parts.flatMap((part) => part.uses)) {
    const known = uses.get(use.feature) ?? { ...use, count: 0 };
    uses.set(use.feature, {
      ...known,
      count: known.count + use.count,
      words: [...new Set([...known.words, ...use.words])],
    });
  }
  const needs = parts.flatMap(({ need }) => need ?? []).sort((a, b) => b.version - a.version);
  return { uses: [...uses.values()], need: needs[0] ?? null };
}

const coreVersionOf = ({ need }: PortingData): string => ((need?.version ?? 32) / 10).toFixed(1);

export function portingLines(data: PortingData | null, shorten: Shorten): string[] {
  if (!data) return ['glassbox: the program made no desktop OpenGL context, so there is nothing to port'];
  const { uses, need } = data;
  const reason = need
    ? `, for ${[...new Set([need.reason, need.command])].join(' in ')}${need.place ? ` at ${shorten(need.place)}` : ''}`
    : '';
  return [
    `glassbox: this run used ${uses.length || 'no'} ${uses.length === 1 ? 'feature' : 'features'} that the core profile removed`,
    ...uses.flatMap(({ title, replacement, count, place, words }) => [
      `${place ? shorten(place) : 'glassbox'}: ${title}, in ${count} ${count === 1 ? 'call' : 'calls'}: ${words.join(', ')}`,
      `  ${replacement}`,
    ]),
    `glassbox: ${uses.length > 0 ? 'the rest' : 'it'} needs OpenGL ${coreVersionOf(data)} core${reason}`,
  ];
}

/** docs/porting.md describes it. */
export function portingAsData(data: PortingData, shorten: Shorten): object {
  return {
    coreVersion: coreVersionOf(data),
    removed: data.uses.map((use) => ({ ...use, place: use.place && shorten(use.place) })),
  };
}
