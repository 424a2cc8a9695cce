// What gl.xml says of OpenGL ES. Nearly every command is a core command, perhaps under another name.
import type { Element } from '@xmldom/xmldom';
import { ES_EXTENSIONS } from '../../src/engine/es/extensions.js';
import { children, commandName } from './xml.js';

export interface EsRegistry {
  /** By the core profile's name for a command: ten times the version of ES that first has it. */
  versions: Map<string, number>;
  aliases: [alias: string, command: string][];
  constants: { name: string; value: string; version: number }[];
}

/** Where neither gl.xml nor a suffix tells which core command does the same. */
const EQUIVALENTS: Record<string, string | undefined> = {
  blendBarrier: 'blendBarrierKHR',
  primitiveBoundingBox: 'primitiveBoundingBoxARB',
  discardFramebuffer: 'invalidateFramebuffer',
};

/** Extensions define these only for an implementation that also has what ES lacks. */
const LEFT_OUT = /^gl(TextureStorage\dD|TexStorage1D)EXT$/;

const isForEs = (element: Element): boolean => (element.getAttribute('api') ?? 'gles2') === 'gles2';

function readVersions(root: Element): Map<string, number> {
  const extensions = children(children(root, 'extensions')[0], 'extension');
  const features = children(root, 'feature').filter((feature) => feature.getAttribute('api') === 'gles2');
  const sources = [
    ...features.map((feature) => [feature, Math.round(Number(feature.getAttribute('number')) * 10)] as const),
    // gl.xml leaves out some extensions that add no names.
    ...ES_EXTENSIONS.flatMap(([name, version]) =>
      extensions.filter((each) => each.getAttribute('name') === `GL_${name}`).map((each) => [each, version] as const),
    ),
  ];
  const versions = new Map<string, number>();
  for (const [source, version] of sources) {
    for (const block of children(source, 'require').filter(isForEs)) {
      for (const entry of [...children(block, 'command'), ...children(block, 'enum')]) {
        const name = entry.getAttribute('name')!;
        if (!LEFT_OUT.test(name)) versions.set(name, Math.min(version, versions.get(name) ?? version));
      }
    }
  }
  return versions;
}

function coreCommandFor(name: string, element: Element, coreCommands: ReadonlySet<string>): string {
  const plain = name.replace(/(OES|EXT|KHR|NV)$/, '');
  const alias = children(element, 'alias')[0]?.getAttribute('name');
  const found = [name, EQUIVALENTS[plain], plain, alias && commandName(alias)].find(
    (candidate) => candidate && coreCommands.has(candidate),
  );
  if (!found) throw new Error(`No core command does what ${name} does`);
  return found;
}

export function readEs(root: Element, commands: Map<string, Element>, coreCommands: ReadonlySet<string>): EsRegistry {
  const enums = children(root, 'enums').flatMap((block) => children(block, 'enum').filter(isForEs));
  const values = new Map(enums.map((entry) => [entry.getAttribute('name')!, entry.getAttribute('value')!]));
  const es: EsRegistry = { versions: new Map(), aliases: [], constants: [] };
  for (const [cName, version] of readVersions(root)) {
    if (values.has(cName)) {
      es.constants.push({ name: cName.slice(3), value: values.get(cName)!, version });
      continue;
    }
    const name = commandName(cName);
    const command = coreCommandFor(name, commands.get(cName)!, coreCommands);
    es.versions.set(command, Math.min(version, es.versions.get(command) ?? version));
    if (command !== name) es.aliases.push([name, command]);
  }
  return es;
}
