import { combine, type PortingData } from '../porting/summary.js';
import type { Leak, Listener, Message, Picture, Program, Result } from './news.js';
import type { Settings } from './settings.js';
import { printLine, shortened, withShortPlaces } from './terminal.js';

export interface Process extends Program {
  /** `null` until its engine has finished. */
  result: Result | null;
  frame: Picture | null;
  hasErrors: boolean;
}

export const placeOf = ({ place }: { place: string | null }): string => (place ? shortened(place) : 'glassbox');

/** All that the engines of one command have told. Each distinct message is printed as it first arrives. */
export class Tally {
  /** Those that have finished come last, in that order. */
  readonly processes: Process[] = [];
  private readonly folded = new Map<string, Message & { count: number }>();

  constructor(readonly settings: Settings) {}

  say(text: string): void {
    if (!this.settings.quiet) printLine(text);
  }

  follow(program: Program): { process: Process; listener: Listener } {
    const process: Process = { ...program, result: null, frame: null, hasErrors: false };
    this.processes.unshift(process);
    const listener: Listener = (news, bytes) => {
      if (news.kind === 'frame') process.frame = { width: news.width, height: news.height, data: bytes! };
      if (news.kind === 'result') this.finish(process, news.result);
      if (news.kind !== 'message') return;
      process.hasErrors ||= news.message.severity === 'error';
      this.add(news.key, news.message);
    };
    return { process, listener };
  }

  private add(key: string, message: Message): void {
    const known = this.folded.get(key);
    if (known) known.count++;
    else {
      this.folded.set(key, { ...message, count: 1 });
      this.say(`${placeOf(message)}: ${withShortPlaces(message.message)}`);
    }
  }

  private finish(process: Process, result: Result): void {
    for (const [key, count] of result.repeats) this.folded.get(key)!.count += count;
    process.result = result;
    this.processes.push(...this.processes.splice(this.processes.indexOf(process), 1));
    // Only one frame and one report can be written, and a test suite may have thousands of processes.
    const { shown, reported } = this;
    for (const each of this.processes.filter(({ result }) => result)) {
      if (each !== shown) each.frame = null;
      if (each !== reported) each.result = { ...each.result!, report: null };
    }
  }

  messages(severity?: Message['severity']): (Message & { count: number })[] {
    return [...this.folded.values()].filter((message) => !severity || message.severity === severity);
  }

  get leaks(): Leak[] {
    return this.processes.flatMap(({ result }) => result?.leaks ?? []);
  }

  get porting(): PortingData | null {
    const parts = this.processes.flatMap(({ result }) => result?.porting ?? []);
    return parts.length > 0 ? combine(parts) : null;
  }

  /** The process whose frame counts: the last that swapped, or else the last that has one. */
  get shown(): Process | undefined {
    const framed = this.processes.filter(({ frame, result }) => frame && result);
    framed.sort((a, b) => a.result!.activeAt - b.result!.activeAt);
    return framed.findLast(({ result }) => result!.swaps > 0) ?? framed.at(-1);
  }

  /** The process whose report counts: the first with an error, or else the last. */
  get reported(): Process | undefined {
    const recorded = this.processes.filter(({ result }) => result?.report);
    return recorded.find(({ hasErrors }) => hasErrors) ?? recorded.at(-1);
  }
}
