// Follows a program's calls, and notes what it would have to change to run in the core profile.
import type { DrawHook } from '../../engine/commands/draw/hook.js';
import { CallSite } from '../../engine/model/call-site.js';
import type { Call } from '../../engine/model/capture.js';
import type { Context } from '../../engine/model/context.js';
import type { ShaderObject } from '../../engine/model/program.js';
import { FEATURES, type FeatureId } from './features.js';
import type { Need, PortingData, Use } from './summary.js';
import { checkShader, checksOf, type Check, type Listener } from './uses.js';

/** What a call in progress has been found to use. It counts only if the call succeeds. */
class Findings implements Listener {
  readonly uses: [FeatureId, string][] = [];
  need: Pick<Need, 'version' | 'reason'> = { version: 0, reason: '' };
  readonly errorsBefore: number;
  readonly drawBefore: unknown;

  constructor(context: Context) {
    this.errorsBefore = context.history.errorCount;
    this.drawBefore = lastDrawOf(context);
  }

  removed(feature: FeatureId, word: string): void {
    this.uses.push([feature, word]);
  }

  needs(version: number, reason: string): void {
    if (version > this.need.version) this.need = { version, reason };
  }
}

const lastDrawOf = ({ drawHook }: Context): DrawHook['lastDraw'] => (drawHook as DrawHook | null)?.lastDraw ?? null;

function checkDraw(
  { programs, fragment }: Context,
  { state }: NonNullable<DrawHook['lastDraw']>,
  name: string,
  listener: Listener,
): void {
  if (!programs.activeAt('vertex')) listener.removed('no-vertex-shader', name);
  // The core profile needs no fragment shader for depth and stencil alone.
  const writesColor =
    !state.raster.discard && state.target.colors.some((surface, index) => surface && fragment.colorMasks[index]);
  if (writesColor && !programs.activeAt('fragment')) listener.removed('no-fragment-shader', name);
}

function placeOf(context: Context, name: string): string | null {
  return (context.settings.foreign ? context.callSite()! : new CallSite(Reflect.get(context.entryPoints, name)))
    .ownFrame;
}

const asIs = (text: string): string => text;

export class PortingSurvey {
  private readonly uses = new Map<FeatureId, Pick<Use, 'count' | 'place' | 'words'>>();
  private need: Need | null = null;
  private contexts = 0;
  private readonly checks = new Map<string, Check[]>();

  watch(context: Context): void {
    if (context.profile.api !== 'OpenGL') return;
    this.contexts++;
    const running: Findings[] = [];
    context.observeCalls({
      before: ({ name, given }) => {
        const findings = new Findings(context);
        running.push(findings);
        if (!this.checks.has(name)) this.checks.set(name, checksOf(name));
        for (const check of this.checks.get(name)!) check(context, given, findings);
      },
      after: (call) => {
        const findings = running.pop();
        if (findings?.errorsBefore === context.history.errorCount) this.keep(context, call, findings);
      },
    });
  }

  private keep(context: Context, { name, given }: Call, findings: Findings): void {
    const draw = lastDrawOf(context);
    if (draw && draw !== findings.drawBefore) checkDraw(context, draw, name, findings);
    const shader = name === 'compileShader' && context.group.programs.find(Number(given[0]));
    if (shader) checkShader(shader as ShaderObject, findings);
    findings.uses.forEach(([feature, word], index) => {
      if (!this.uses.has(feature)) this.uses.set(feature, { count: 0, place: placeOf(context, name), words: [] });
      const use = this.uses.get(feature)!;
      if (findings.uses.findIndex(([other]) => other === feature) === index) use.count++;
      if (!use.words.includes(word)) use.words.push(word);
    });
    if (findings.need.version > (this.need?.version ?? 0))
      this.need = { ...findings.need, command: name, place: placeOf(context, name) };
  }

  /** `null` if the program made no desktop context. `word` and `sentence` put names as the program's language has them. */
  result(word = asIs, sentence = asIs): PortingData | null {
    if (this.contexts === 0) return null;
    const uses = [...this.uses].map(([feature, { count, place, words }]) => {
      const { title, replacement } = FEATURES[feature];
      return { feature, title, count, place, words: words.map(word), replacement: sentence(replacement) };
    });
    return {
      uses,
      need: this.need && { ...this.need, reason: word(this.need.reason), command: word(this.need.command) },
    };
  }
}
