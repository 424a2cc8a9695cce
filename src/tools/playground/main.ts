// The playground's page.
import { lineOf, type RecordingData } from '../inspect/recording-format.js';
import { looksLikeC } from '../snippet/language.js';
import { Editor } from './editor.js';
import type { Language, Lesson } from './lesson.js';
import { Runner } from './runner.js';
import { fromFragment, toFragment, type Script } from './share.js';
import { button, element, themeButton } from './viewer/dom.js';
import { Viewer } from './viewer/viewer.js';

/** Set by the build. */
declare const LESSONS: Lesson[];

const DRAFT_KEY = 'glassbox-gl.draft.v1';
const INVITATION =
  'Press Run to see the result, or Step through to watch each call make, bind and free objects. You can also paste your own C or JavaScript.';
const BLANK = '// Paste OpenGL calls here, in C or JavaScript. An 800×600 context is ready.\n';

const runner = new Runner();
const viewer = new Viewer(markStep);
const lessonList = element(
  'select',
  { 'aria-label': 'Lesson' },
  element('option', { value: '' }, 'Your own script'),
  ...LESSONS.map(({ title }, index) => element('option', { value: String(index) }, `Lesson ${index + 1}: ${title}`)),
);
const lessonCard = element('section', { class: 'lesson', 'aria-label': 'Question' });
const languageBadge = element('span', { class: 'language', title: 'The language is recognized from the script' });
const notice = element('p', { class: 'notice', role: 'status' });
const editorBox = element('div', { class: 'editor' });
const stopButton = button({ hidden: '' }, () => runner.stop(), 'Stop');
const editor = new Editor(editorBox, onEdit);

let language: Language | null = null;
/** The run that the editor's text still matches. */
let current: RecordingData | null = null;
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

/** Storage may be forbidden, and then there is just no draft. */
function draft(text?: string): string | null {
  try {
    if (text !== undefined) localStorage.setItem(DRAFT_KEY, text);
    return localStorage.getItem(DRAFT_KEY);
  } catch {
    return null;
  }
}

function onEdit(): void {
  if (isLoading) return;
  const { source } = editor;
  tell(
    current
      ? 'The script has changed. Run it again to update the picture.'
      : notice.matches('.failed')
        ? ''
        : notice.textContent!,
  );
  current = null;
  const lesson = lessonList.value ? LESSONS[Number(lessonList.value)] : null;
  const lines = lesson?.source.split('\n').filter((line) => line.trim()) ?? [];
  // Once most of a lesson has been replaced, its question no longer applies.
  if (lesson && lines.filter((line) => source.includes(line)).length < lines.length / 2) showLesson(null);
  if (!lessonList.value) draft(source);
  if (location.hash && !lessonList.value) history.replaceState(null, '', location.href.split('#')[0]);
  // The editor may not be reconfigured in the middle of an update.
  queueMicrotask(() => useLanguage(looksLikeC(source, language === 'c') ? 'c' : 'js'));
}

function showLesson(index: number | null): void {
  lessonList.value = String(index ?? '');
  lessonCard.hidden = index === null;
  if (index === null) return;
  const { question, answer } = LESSONS[index];
  lessonCard.replaceChildren(
    element('p', {}, element('b', {}, 'Predict first. '), question),
    element('details', {}, element('summary', {}, 'Show the answer'), element('p', {}, answer)),
  );
}

function load(script: Script, lesson: number | null): void {
  runner.stop();
  isLoading = true;
  editor.source = script.source;
  isLoading = false;
  current = null;
  useLanguage(script.language);
  showLesson(lesson);
  viewer.clear(INVITATION);
  tell('');
}

function loadDraft(): void {
  const source = draft() ?? BLANK;
  load({ source, language: looksLikeC(source, true) ? 'c' : 'js' }, null);
}

function openLocation(): void {
  const lesson = Number(/^#lesson-(\d+)$/.exec(location.hash)?.[1] ?? (draft() ? 0 : 1)) - 1;
  if (LESSONS[lesson]) load(LESSONS[lesson], lesson);
  else loadDraft();
  try {
    const shared = fromFragment(location.hash);
    if (!shared) return;
    load(shared, null);
    tell('This script came from a link, and has not been run. Read it, then press Run.');
  } catch (error) {
    tell((error as Error).message, true);
  }
}

function markStep(index: number): void {
  if (!current) return;
  const recording = current;
  const failed = recording.steps
    .slice(0, index + 1)
    .filter(({ messages }) => messages.some(({ kind }) => kind === 'error'));
  editor.mark(
    lineOf(recording, recording.steps[index]),
    failed.flatMap((step) => lineOf(recording, step) ?? []),
  );
}

async function run(firstShown: number): Promise<void> {
  const { source } = editor;
  const running = runner.run({ language: language!, source });
  const slow = setTimeout(() => (stopButton.hidden = false), 500);
  tell('Running…');
  try {
    const outcome = await running;
    if (!outcome) return notice.textContent === 'Running…' ? tell('Stopped.') : undefined;
    const { recording, fault } = outcome;
    current = editor.source === source ? recording : null;
    viewer.show(recording, firstShown);
    const errors = recording.steps.flatMap(({ messages }) => messages).filter(({ kind }) => kind === 'error').length;
    const summary =
      errors > 0 && firstShown > 1
        ? `${recording.omittedCalls > 0 ? 'At least ' : ''}${errors} GL ${errors === 1 ? 'error' : 'errors'}: see Messages.`
        : '';
    tell(
      fault ? `${fault.line ? `Line ${fault.line}: ` : ''}${fault.message}` : summary,
      fault !== null || summary !== '',
    );
    if (fault?.line && current) editor.mark(fault.line, [fault.line]);
    if (fault && recording.steps.length === 1 && recording.steps[0].messages.length === 0)
      viewer.clear('Nothing ran. The reason is under the script.');
    else if (firstShown === 1) viewer.focus();
  } catch (error) {
    tell((error as Error).message, true);
  } finally {
    clearTimeout(slow);
    stopButton.hidden = true;
  }
}

async function share(): Promise<void> {
  history.replaceState(null, '', toFragment({ language: language!, source: editor.source }));
  try {
    await navigator.clipboard.writeText(location.href);
    tell('A link to this script has been copied.');
  } catch {
    tell('The address bar now holds a link to this script.');
  }
}

lessonList.addEventListener('change', () => {
  const index = lessonList.value ? Number(lessonList.value) : null;
  history.replaceState(null, '', index === null ? location.href.split('#')[0] : `#lesson-${index + 1}`);
  if (index === null) loadDraft();
  else load(LESSONS[index], index);
});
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
    lessonList,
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
