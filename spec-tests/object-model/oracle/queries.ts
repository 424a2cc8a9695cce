// Chapter 4 and §10.9: queries, conditional rendering and syncs.
import { adopt, QUERY_TARGETS } from './names.js';
import { Thing, type ContextModel, type Semantics } from './world.js';

export function querySlot(target: string): string {
  return target.endsWith('SAMPLES_PASSED') ? 'occlusion query' : `${target} query`;
}

export function queryTargetsOf({ world }: ContextModel): string[] {
  return QUERY_TARGETS.filter((target) => !(world.isEs && target === 'SAMPLES_PASSED'));
}

export const querySemantics: Record<string, Semantics> = {
  beginQuery(context, must, target: string, name: number) {
    const known = context.find('query', name);
    must.enum(queryTargetsOf(context).includes(target));
    must.operation(name !== 0 && context.canBind('query', name) && !context.at(querySlot(target)));
    must.operation(!known || (known.target === target && !known.active && known !== context.at('condition')));
    if (!must.failed)
      context.put(querySlot(target), Object.assign(context.materialize('query', name)!, { target, active: true }));
  },
  endQuery(context, must, target: string) {
    const query = context.at(querySlot(target));
    if (!must.enum(queryTargetsOf(context).includes(target)) || !must.operation(query?.target === target)) return;
    query!.active = false;
    context.put(querySlot(target), undefined);
  },
  beginConditionalRender(context, must, name: number) {
    const query = context.find('query', name);
    must.value(query);
    must.operation(!context.at('condition') && (!query || (query.target.endsWith('SAMPLES_PASSED') && !query.active)));
    if (!must.failed) context.put('condition', query);
  },
  endConditionalRender(context, must) {
    if (must.operation(context.at('condition'))) context.put('condition', undefined);
  },
  /** The harness numbers the opaque handles. */
  fenceSync: (context, _must, _condition, _flags, name: number) =>
    adopt(context, 'sync', name, new Thing('sync', name)),
  deleteSync(context, must, name: number) {
    if (name !== 0 && must.value(context.find('sync', name))) context.spaces.sync.delete(name);
  },
  waitSync(context, must, name: number) {
    must.value(context.find('sync', name));
  },
};
