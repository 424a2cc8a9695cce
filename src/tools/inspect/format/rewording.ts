import type { Stored } from './file.js';
import type { Origin } from './work.js';

type Reword = (text: string) => string;

/** The recording with its calls, places and messages as another reader wants them. Shaders and scripts stay as they are. */
export function reworded(stored: Stored, words: { call?: Reword; place: Reword; message: Reword }): Stored {
  const { call = (text: string): string => text, message } = words;
  const place = (text: string | null): string | null => text && words.place(text);
  const { log, tables } = stored;
  const explanations = new Set(log.nodes.map(({ explanation }) => explanation));
  const steps = log.steps.map((step) => ({
    ...step,
    call: call(step.call),
    place: place(step.place),
    messages: step.messages.map((each) => (each.kind === 'output' ? each : { ...each, text: message(each.text) })),
  }));
  const nodes = log.nodes.map((node) => ({ ...node, createdAt: place(node.createdAt) }));
  const texts = log.texts.map((text, index) => (explanations.has(index) ? message(text) : text));
  const origins = ((tables.origins ?? []) as Origin[]).map((each) => ({
    ...each,
    call: call(each.call),
    place: place(each.place),
  }));
  const script = log.script && { ...log.script, file: words.place(log.script.file) };
  return { ...stored, log: { ...log, script, steps, nodes, texts }, tables: { ...tables, origins } };
}
