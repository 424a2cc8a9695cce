/** Links GLSL: joins the shaders of each stage, and hands the stages to the linker. */
import type { Stage } from '../../ir/shader.js';
import type { CompiledShader } from '../compile.js';
import { asRejection, formatLog, type Diagnostic } from '../diagnostics.js';
import { STAGE_NAMES } from '../language.js';
import { failLink, LinkRejection } from '../link/errors.js';
import { GlobalTable, isShared, isSubroutineUniform, type Global } from '../link/globals.js';
import { checkStageCombination, linkStages } from '../link/link.js';
import type { LinkOptions } from '../options.js';
import type { LinkedProgram } from '../reflection.js';
import type { Unit } from '../tree.js';
import type { Variable } from '../variable.js';
import { mergeStage } from './stage.js';

export interface LinkResult {
  /** null if linking failed. */
  readonly program: LinkedProgram | null;
  readonly log: string;
  readonly diagnostics: readonly Diagnostic[];
}

export function linkProgram(shaders: readonly CompiledShader[], options: LinkOptions): LinkResult {
  try {
    return { program: link(shaders, options), log: '', diagnostics: [] };
  } catch (thrown) {
    const rejection = asRejection(thrown);
    const diagnostic: Diagnostic = { severity: 'error', message: rejection.message };
    if (rejection instanceof LinkRejection && rejection.at >= 0) {
      diagnostic.position = rejection.unit.source.position(rejection.at);
      diagnostic.shader = shaders.findIndex(({ unit }) => unit === rejection.unit);
    }
    return { program: null, log: formatLog([diagnostic]), diagnostics: [diagnostic] };
  }
}

function link(shaders: readonly CompiledShader[], options: LinkOptions): LinkedProgram {
  const { separable = false, limits } = options;
  const unitsByStage =
    shaders.length === 0 && options.allowsEmpty ? new Map<Stage, Unit[]>() : groupByStage(shaders, separable);
  const globalOf = new Map<Variable, Global>();
  const shared = new GlobalTable(globalOf);
  for (const unit of [...unitsByStage.values()].flat()) {
    for (const variable of unit.globals)
      if (isShared(variable) && !isSubroutineUniform(variable)) shared.add(variable, unit);
  }
  shared.finish();
  const stages = [...unitsByStage].map(([stage, units]) => mergeStage(stage, units, globalOf, limits));
  return linkStages(stages, shared.globals, options);
}

/** In pipeline order. */
function groupByStage(shaders: readonly CompiledShader[], separable: boolean): Map<Stage, Unit[]> {
  if (shaders.length === 0) failLink('no shaders are attached');
  const units = shaders.map(
    ({ unit, stage }) =>
      unit ?? failLink(`an attached ${STAGE_NAMES[stage]} shader has not been compiled successfully`),
  );
  const { language } = units[0];
  const own = units.filter((unit) => !unit.language.options.generated);
  const other = own.find((unit) => (language.es || unit.language.es) && unit.language.name !== language.name);
  if (other) failLink(`a ${language.name} shader cannot be linked with a ${other.language.name} shader`);
  const groups = new Map<Stage, Unit[]>();
  for (const stage of Object.keys(STAGE_NAMES) as Stage[]) {
    const group = units.filter((unit) => unit.language.stage === stage);
    if (group.length > 0) groups.set(stage, group);
    if (language.es && group.filter((unit) => own.includes(unit)).length > 1)
      failLink(`a ${language.name} program can have only one ${STAGE_NAMES[stage]} shader`);
  }
  checkStageCombination(new Set(groups.keys()), language.es, separable);
  return groups;
}
