// Which script is open, and where its edits go. No edit replaces a text that this tab has not shown.
import { OWN, type DraftName, type Drafts } from './drafts.js';
import type { Lesson } from './lesson.js';

const BLANK = '// Paste OpenGL calls here, in C or JavaScript. An 800×600 context is ready.\n';

export const lessonName = (index: number): DraftName => `lesson-${index + 1}`;

function keepsMostOf({ source }: Lesson, text: string): boolean {
  const lines = source.split('\n').filter((line) => line.trim());
  return lines.filter((line) => text.includes(line)).length >= lines.length / 2;
}

export class Shelf {
  /** `null` for a script from a link, which is kept only once it is edited. */
  name: DraftName | null = null;
  /** What was stored under `name` when this tab last read or wrote it. */
  private known: string | null = null;

  constructor(
    readonly drafts: Drafts,
    private readonly lessons: readonly Lesson[],
  ) {}

  private lessonOf(name: DraftName | null): Lesson | undefined {
    return this.lessons.find((_, index) => lessonName(index) === name);
  }

  get lesson(): Lesson | undefined {
    return this.lessonOf(this.name);
  }

  get isStored(): boolean {
    return this.known !== null;
  }

  has(name: DraftName): boolean {
    return this.lessonOf(name) !== undefined || this.drafts.others().includes(name);
  }

  titleOf(name: DraftName): string {
    const lesson = this.lessonOf(name);
    const number = name.split('-')[1];
    if (!lesson) return name === OWN ? 'Your own script' : `Your script ${number}`;
    return `Lesson ${number}: ${lesson.title}${this.drafts.read(name) === null ? '' : ' (edited)'}`;
  }

  /** Gives the text to show. */
  open(name: DraftName): string {
    this.name = name;
    this.known = this.drafts.read(name);
    return this.known ?? this.lesson?.source ?? BLANK;
  }

  openLink(): void {
    this.name = this.known = null;
  }

  private get isChangedElsewhere(): boolean {
    return this.name !== null && this.drafts.read(this.name) !== this.known;
  }

  /** May move to a new script: from a link, from a lesson that is mostly replaced, or from what another tab changed. */
  save(text: string): void {
    const { name, lesson } = this;
    if (name === null || this.isChangedElsewhere || (lesson && !keepsMostOf(lesson, text)))
      return void this.open(this.drafts.add(text));
    if (text === lesson?.source) this.drafts.remove(name);
    else this.drafts.write(name, text);
    this.open(name);
  }

  /** If another tab has replaced the open script, keeps this tab's text as a new one, and says so. */
  rescue(): boolean {
    const { known, name } = this;
    if (known === null || !this.isChangedElsewhere || this.drafts.read(name!) === null) return false;
    // A third tab may have rescued it already.
    const copy = this.drafts.others().find((other) => this.drafts.read(other) === known);
    this.open(copy ?? this.drafts.add(known));
    return true;
  }
}
