import type { Element } from '@xmldom/xmldom';

export function children(parent: Element, tag: string): Element[] {
  return Array.from(parent.childNodes).filter((node): node is Element => node.nodeName === tag);
}

export function commandName(cName: string): string {
  return cName[2].toLowerCase() + cName.slice(3);
}

export function nameOf(element: Element): string {
  return children(element, 'name')[0].textContent!;
}
