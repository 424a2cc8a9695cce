import { bitsToFloat } from './bits.js';
import type { Block, Body, Value } from './ir.js';

/** The IR as text, for reading when a kernel goes wrong. */
export function printBody(root: Body): string {
  const names = new Map<Value | Block, string>();
  const lines: string[] = [];

  function nameOf(item: Value | Block): string {
    if (item.kind === 'value' && item.body === null) {
      // Bits that would be a tiny float or not a number are far more likely to be an integer.
      const float = bitsToFloat(item.immediate);
      return Math.abs(float) > 1e-30 ? `${Number(float.toPrecision(8))}f` : String(item.immediate);
    }
    if (!names.has(item)) names.set(item, `${item.kind === 'block' ? '@' : '%'}${names.size}`);
    return names.get(item)!;
  }

  function describe(value: Value): string {
    const { operation, immediate, data, args } = value;
    const details = [
      typeof data === 'string' && /^[ -~]+$/.test(data) ? data : '',
      immediate === 0 ? '' : `#${immediate}`,
    ];
    const parts = [operation.name, ...details, args.map(nameOf).join(', ')].filter((part) => part !== '');
    return `${nameOf(value)} = ${parts.join(' ')}`;
  }

  function print(body: Body, indent: string): void {
    const nest = (heading: string, inner: Body): void => {
      lines.push(indent + heading);
      print(inner, `${indent}  `);
    };
    for (const node of body.nodes) {
      if (node.kind === 'value') lines.push(indent + describe(node));
      else if (node.kind === 'exit') lines.push(`${indent}exit ${nameOf(node.target)}`);
      else {
        if (node.kind === 'if') nest(`if ${nameOf(node.condition)}`, node.then);
        else nest(node.kind === 'block' ? `block ${nameOf(node)}` : 'loop', node.body);
        if (node.kind === 'if' && node.otherwise.nodes.length > 0) nest('else', node.otherwise);
        lines.push(...node.phis.map((phi) => indent + describe(phi)));
      }
    }
  }

  print(root, '');
  return lines.join('\n');
}
