// The small pictures of the graph, and the first version's JSON, which holds them all.
import { Pool } from '../capture/pool.js';
import { GraphState, type DeferredPicture } from '../format/log.js';
import type { Picture, RecordedNode, RecordingData } from '../recording-format.js';
import { PREVIEW_EDGE, thumbnailOf } from '../thumbnail.js';
import { boxOf, liveSurface } from './images.js';
import type { Player } from './player.js';

/** Past this many characters of previews, only those of the last step are made. */
const PICTURE_BUDGET = 24 << 20;

export function previewOf(player: Player, { store, layer, work }: DeferredPicture): Picture {
  const surface = liveSurface(player, { image: store, layer }, work);
  const isScreen = player.contents.owners.get(store)!.kind === 'screen';
  return thumbnailOf(boxOf(surface), surface, PREVIEW_EDGE[isScreen ? 'screen' : 'other']);
}

export function firstVersionOf(player: Player): RecordingData {
  const { log } = player.contents;
  const pictures = new Pool<Picture>();
  const nodes = new Pool<RecordedNode>();
  const graphs = new Pool<RecordingData['graphs'][number]>();
  /** By their indices in the log. */
  const [madePictures, madeNodes] = [new Map<number, number>(), new Map<number, number>()];
  const latest = new Map<string, number>();
  const pictureOf = ({ id, picture: index }: RecordedNode, isLast: boolean): number | undefined => {
    if (index === undefined) return undefined;
    if (!madePictures.has(index)) {
      const logged = log.pictures[index];
      if ('store' in logged && pictures.size > PICTURE_BUDGET && !isLast) return latest.get(id);
      const picture = 'store' in logged ? previewOf(player, logged) : logged;
      madePictures.set(index, pictures.add(picture, `${picture.width} ${picture.runs}`));
    }
    latest.set(id, madePictures.get(index)!);
    return madePictures.get(index);
  };
  const state = new GraphState(log);
  let graph = -1;
  const steps = log.steps.map(({ call, place, messages, change }, step) => {
    const isLast = step === log.steps.length - 1;
    state.apply(change);
    if (isLast) madeNodes.clear();
    const nodeOf = (index: number): number => {
      const node = log.nodes[index];
      if (!madeNodes.has(index)) madeNodes.set(index, nodes.add({ ...node, picture: pictureOf(node, isLast) }));
      return madeNodes.get(index)!;
    };
    if (change || graph < 0 || isLast) {
      const { nodes: present, edges } = state.graph;
      graph = graphs.add({ nodes: present.map(nodeOf), edges });
    }
    return { call, place, messages, graph };
  });
  const { title, script, omittedCalls, edges, texts } = log;
  const tables = { graphs: graphs.values, nodes: nodes.values, edges, pictures: pictures.values, texts };
  return { format: 'glassbox-gl/recording', version: 1, title, script, steps, omittedCalls, ...tables };
}
