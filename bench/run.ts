/** `npm run bench [-- PART... SCENE...]` runs the named parts on the named scenes; all of them by default. */
import { cpus } from 'node:os';
import { compareWithMesa } from './desktop.js';
import { compareWithJavaScript } from './native.js';
import { compareRealPrograms } from './programs.js';
import { compareWithSanitizer } from './sanitizer.js';
import { compareAmounts, compareThreadCounts, measureLongFrames } from './scaling.js';
import { SCENES } from './scenes/index.js';
import { measureStartUp } from './start-up.js';
import { compareEngines, compareWithSwiftShader, LIBRARY_SCENES } from './three.js';

const words = process.argv.slice(2);

function chosen<Item>(items: readonly Item[], nameOf: (item: Item) => string): readonly Item[] {
  const named = items.filter((item) => words.includes(nameOf(item)));
  return named.length > 0 ? named : items;
}

const scenes = chosen(SCENES, ({ name }) => name);
const PARTS: Record<string, () => void | Promise<void>> = {
  'start-up': measureStartUp,
  desktop: () => compareWithMesa(scenes),
  native: compareWithJavaScript,
  programs: compareRealPrograms,
  three: () => compareWithSwiftShader(chosen(LIBRARY_SCENES, String)),
  engines: () => compareEngines(scenes),
  threads: () => compareThreadCounts(scenes),
  scaling: () => compareAmounts(scenes),
  memory: measureLongFrames,
  sanitizer: () => compareWithSanitizer(scenes),
};

const known = [...Object.keys(PARTS), ...SCENES.map(({ name }) => name), ...LIBRARY_SCENES];
const unknown = words.find((word) => !known.includes(word));
if (unknown !== undefined) {
  console.error(`There is no part or scene called "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}
console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const part of chosen(Object.keys(PARTS), String)) await PARTS[part]();
