// The graph in DOT and in Mermaid. Users' text goes through an escape that leaves none of either syntax in it.
import type { Graph, GraphNode } from './graph.js';

function linesOf({ title, label, state, detail }: GraphNode): string[] {
  const status = { reserved: 'name only', deleted: 'deleted, still held', live: '' }[state];
  return [title, label, detail, status]
    .filter(Boolean)
    .map((line) => line.replace(/[\p{Cc}\p{NChar}\u2028\u2029]/gu, ' '));
}

/** Graphviz reads entities and backslash escapes even inside quotes. */
function dotText(text: string): string {
  return text.replace(/[\\"]/g, '\\$&').replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const DOT_STYLES = {
  live: 'style="rounded,filled", fillcolor="#e8f0fe"',
  reserved: 'style="rounded,dashed"',
  deleted: 'style="rounded,filled,bold", fillcolor="#fff0d6", color="#b25e00"',
};

export function toDot({ nodes, edges }: Graph): string {
  return [
    'digraph objects {',
    '  rankdir=LR;',
    '  node [shape=box, fontname="Helvetica"];',
    '  edge [fontname="Helvetica", fontsize=10];',
    ...nodes.map((node) => {
      const style = node.kind === 'context' ? 'style=bold' : DOT_STYLES[node.state];
      return `  ${node.id} [label="${linesOf(node).map(dotText).join('\\n')}", ${style}];`;
    }),
    ...edges.map(({ from, slot, to }) => `  ${from} -> ${to} [label="${dotText(slot)}"];`),
    '}\n',
  ].join('\n');
}

/** Mermaid finds HTML, Markdown, icons and directives inside quotes, so all punctuation becomes entity codes. */
function mermaidText(text: string): string {
  // After decoding, it looks for `$$math$$`, `fa:fa-icon` and its own stand-ins for entities. A word joiner breaks those.
  const joined = text.replace(/\$(?=\$)|:(?=fa-)|ﬂ(?=°)|¶(?=ß)/g, '$&\u2060');
  return joined.replace(/[^\p{L}\p{N} ,×]|(?<=direction) /giu, (character) => `#${character.codePointAt(0)};`);
}

export function toMermaid({ nodes, edges }: Graph): string {
  return [
    'flowchart LR',
    ...nodes.map((node) => `  ${node.id}["${linesOf(node).map(mermaidText).join('<br>')}"]:::${node.state}`),
    ...edges.map(({ from, slot, to }) => `  ${from} -->|"${mermaidText(slot)}"| ${to}`),
    '  classDef live fill:#e8f0fe,color:#111',
    '  classDef reserved fill:none,stroke-dasharray:4 3',
    '  classDef deleted fill:#fff0d6,stroke:#b25e00,stroke-width:2px,color:#111\n',
  ].join('\n');
}
