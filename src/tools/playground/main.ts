// The playground's page.
import type { Log } from '../inspect/format/log.js';
import { countMessages, lineOf } from '../inspect/recording-format.js';
import { looksLikeC } from '../snippet/language.js';
import { Drafts, OWN, type DraftName } from './drafts.js';
import { Editor } from './editor.js';
import type { Language, Lesson } from './lesson.js';
import { Runner } from './runner.js';
import { fromFragment, toFragment, type SharedScript } from './share.js';
import { lessonName, Shelf } from './shelf.js';
import { button, element, themeButton } from './viewer/dom.js';
import { ReplayClient } from './viewer/replay-client.js';
import { Viewer, type Position } from './viewer/viewer.js';

/** Set by the build. */
declare const LESSONS: Lesson[];

const INVITATION =
  'Press Run to see the result, or Step through to watch each call make, bind and free objects. You can also paste your own C or JavaScript.';
const UNSAVED =
  'This browser’s storage is full or turned off, so your edits last only as long as this page. Share makes a link that holds them.';

const drafts = new Drafts(() => localStorage);
const shelf = new Shelf(drafts, LESSONS);
const runner = new Runner();
const viewer = new Viewer(markStep);
const scriptList = element('select', { 'aria-label': 'Lesson or script' });
const resetButton = button({ title: 'Bring back the lesson’s own text. Undo returns to yours' }, resetLesson, 'Reset');
const deleteButton = button({ title: 'Delete this script' }, deleteScript, 'Delete');
const lessonCard = element('section', { class: 'lesson', 'aria-label': 'Question' });
const languageBadge = element('span', { class: 'language', title: 'The language is recognized from the script' });
const notice = element('p', { class: 'notice', role: 'status' });
const editorBox = element('div', { class: 'editor' });
const stopButton = button({ hidden: '' }, () => runner.stop(), 'Stop');
const editor = new Editor(editorBox, onEdit);

let language: Language | null = null;
/** The run that the editor's text still matches. */
let current: Log | null = null;
/** The lesson whose question is shown. */
let question: Lesson | undefined;
let isLoading = false;

function tell(text: string, isError = false): void {
  notice.textContent = text;
  notice.classList.toggle('failed', isError);
}

function useLanguage(chosen: Language): void {
  if (chosen === language) return;
  language = chosen;
  languageBadge.textContent = chosen === 'c' ? 'C' : 'JavaScript';
  editor.setLanguage(chosen);
}

function showShelf(): void {
  const option = (name: DraftName): HTMLElement => element('option', { value: name }, shelf.titleOf(name));
  const names = [OWN, ...drafts.others(), ...LESSONS.map((_, index) => lessonName(index))];
  const link = shelf.name === null ? [element('option', { value: '' }, 'A shared script')] : [];
  scriptList.replaceChildren(...link, ...names.map(option));
  scriptList.value = shelf.name ?? '';
  resetButton.hidden = !shelf.isStored || !shelf.lesson;
  deleteButton.hidden = !shelf.isStored || Boolean(shelf.lesson);
}

/** So that a reload comes back to the open script. */
function showAddress(): void {
  const hash = shelf.name === OWN ? '' : `#${shelf.name}`;
  if (location.hash !== hash) history.replaceState(null, '', location.href.split('#')[0] + hash);
}

function showQuestion(lesson: Lesson | undefined): void {
  question = lesson;
  lessonCard.hidden = !lesson;
  if (!lesson) return;
  lessonCard.replaceChildren(
    element('p', {}, element('b', {}, 'Predict first. '), lesson.question),
    element('details', {}, element('summary', {}, 'Show the answer'), element('p', {}, lesson.answer)),
  );
}

/** Follows the shelf, which has put the editor's text under a new name. */
function showMove(reason: string): void {
  showQuestion(undefined);
  showAddress();
  tell(`${reason} “${shelf.titleOf(shelf.name!)}”.`);
}

function onEdit(): void {
  if (isLoading) return;
  const { source } = editor;
  if (current) tell('The script has changed. Run it again to update the picture.');
  else if (notice.matches('.failed')) tell('');
  current = null;
  const { name } = shelf;
  shelf.save(source);
  if (shelf.name === name) showAddress();
  else showMove('Nothing was overwritten: this is now kept as');
  showShelf();
  if (drafts.hasUnsaved) tell(UNSAVED, true);
  // The editor may not be reconfigured in the middle of an update.
  queueMicrotask(() => useLanguage(looksLikeC(source, language === 'c') ? 'c' : 'js'));
}

function load(script: SharedScript, lesson: Lesson | undefined): void {
  runner.stop();
  isLoading = true;
  editor.open(script.source);
  isLoading = false;
  current = null;
  useLanguage(script.language);
  showQuestion(lesson);
  showShelf();
  viewer.clear(INVITATION);
  tell('');
}

function openDraft(name: DraftName): void {
  const source = shelf.open(name);
  const { lesson } = shelf;
  load({ source, language: lesson?.language ?? (looksLikeC(source, true) ? 'c' : 'js') }, lesson);
  if (lesson && shelf.isStored) tell('This lesson has your edits. Reset brings back its own text.');
}

function openLocation(): void {
  const named = location.hash.slice(1);
  openDraft(shelf.has(named) ? named : drafts.read(OWN) ? OWN : lessonName(0));
  try {
    const shared = fromFragment(location.hash);
    if (!shared) return;
    shelf.openLink();
    load(shared, LESSONS[(shared.lesson ?? 0) - 1]);
    tell('This script came from a link, and has not been run. Read it, then press Run.');
  } catch (error) {
    tell((error as Error).message, true);
  }
}

function resetLesson(): void {
  editor.source = shelf.lesson!.source;
  tell('The lesson has its own text again. Undo brings back your edits.');
}

function deleteScript(): void {
  if (!confirm(`Delete “${shelf.titleOf(shelf.name!)}” for good?`)) return;
  drafts.remove(shelf.name!);
  openDraft(OWN);
  showAddress();
}

/** At the last step, a hint about a blank frame takes the reader to the line of its cause. */
function markStep(position: Position): void {
  if (!current) return;
  const log = current;
  const past = log.steps.slice(0, position.step + 1);
  const failed = past.filter(({ messages }) => messages.some(({ kind }) => kind === 'error'));
  const causes = log.steps.at(-1)!.messages.flatMap(({ about }) => log.steps[about ?? -1] ?? []);
  const linesOf = (steps: Log['steps']): number[] => steps.flatMap((step) => lineOf(log, step) ?? []);
  const blamed = linesOf(causes);
  editor.mark((past.length === log.steps.length && blamed[0]) || lineOf(log, position), linesOf(failed), blamed);
}

async function run(firstShown: number): Promise<void> {
  const { source } = editor;
  const running = runner.run({ language: language!, source });
  const slow = setTimeout(() => (stopButton.hidden = false), 500);
  tell('Running…');
  try {
    const outcome = await running;
    if (!outcome) return notice.textContent === 'Running…' ? tell('Stopped.') : undefined;
    const { recording: stored, fault } = outcome;
    const { log: recording } = stored;
    current = editor.source === source ? recording : null;
    const isEmpty = recording.steps.length === 1 && recording.steps[0].messages.length === 0;
    if (fault) recording.steps.at(-1)!.messages.push({ kind: 'hint', text: `The script stopped. ${fault.message}` });
    const errors = countMessages(recording, 'error');
    const isTroubled = errors > 0 || countMessages(recording, 'hint') > 0;
    const showsFrame = firstShown > 1 && recording.draws > 0 && !isTroubled && !question;
    viewer.show(
      recording,
      new ReplayClient(runner.takeWorker(), { stored }),
      firstShown,
      showsFrame ? 'Frame' : 'Objects',
    );
    const summary =
      errors > 0 && firstShown > 1 ? `${errors} GL ${errors === 1 ? 'error' : 'errors'}: see Messages.` : '';
    tell(
      fault ? `${fault.line ? `Line ${fault.line}: ` : ''}${fault.message}` : summary,
      fault !== null || summary !== '',
    );
    if (fault?.line && current) editor.mark(fault.line, [fault.line]);
    if (fault && isEmpty) viewer.clear('No GL call was made. The reason is under the script.');
    else if (firstShown === 1) viewer.focus();
  } catch (error) {
    tell((error as Error).message, true);
  } finally {
    clearTimeout(slow);
    stopButton.hidden = true;
  }
}

async function share(): Promise<void> {
  const lesson = question && LESSONS.indexOf(question) + 1;
  history.replaceState(null, '', toFragment({ language: language!, source: editor.source, lesson }));
  try {
    await navigator.clipboard.writeText(location.href);
    tell('A link to this script has been copied.');
  } catch {
    tell('The address bar now holds a link to this script.');
  }
}

scriptList.addEventListener('change', () => {
  openDraft(scriptList.value);
  showAddress();
});
addEventListener('storage', () => {
  if (shelf.rescue()) showMove('Another tab has changed this script, so the text here is now kept as');
  showShelf();
});
addEventListener('beforeunload', (event) => drafts.hasUnsaved && event.preventDefault());
addEventListener('hashchange', openLocation);
document.addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void run(event.shiftKey ? 1 : Infinity);
});
document.body.append(
  element(
    'header',
    {},
    element('h1', {}, 'glassbox-gl ', element('span', {}, 'playground')),
    scriptList,
    resetButton,
    deleteButton,
    element('span', { class: 'spacer' }),
    element('a', { href: 'licenses.txt' }, 'Licenses'),
    button({}, () => void share(), 'Share'),
    themeButton(),
  ),
  element(
    'main',
    {},
    element(
      'div',
      { class: 'side' },
      element(
        'div',
        { class: 'actions' },
        button({ class: 'primary', title: 'Ctrl+Enter' }, () => void run(Infinity), 'Run'),
        button({ title: 'Ctrl+Shift+Enter' }, () => void run(1), 'Step through'),
        stopButton,
        element('span', { class: 'spacer' }),
        languageBadge,
      ),
      lessonCard,
      editorBox,
      notice,
    ),
    viewer.root,
  ),
);
openLocation();
