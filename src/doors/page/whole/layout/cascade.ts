// The declarations that apply to an element. jsdom's getComputedStyle takes milliseconds, and ignores specificity.
import type { Scope } from '../../../webgl/realm.js';

export type Declarations = ReadonlyMap<string, string>;

interface Rule {
  readonly selector: string;
  readonly specificity: number;
  /** Classes and ids that must be somewhere on the element, which rules out most at once. */
  readonly needs: string[];
  readonly style: CSSStyleDeclaration;
}

const BODY = new Map([['margin', '8px']]);

function ruleOf(selector: string, style: CSSStyleDeclaration): Rule {
  const count = (pattern: RegExp): number => selector.match(pattern)?.length ?? 0;
  const specificity = count(/#/g) * 1e6 + count(/[.[:]/g) * 1e3 + count(/(^|[\s>+~])[a-z]/gi);
  const subject = /[([\\]/.test(selector) ? '' : selector.split(/[\s>+~]/).at(-1)!;
  return { selector, specificity, style, needs: subject.match(/(?<=[.#])[\w-]+/g) ?? [] };
}

/** Least specific first. */
export function rulesOf(window: Scope, root: Pick<Document, 'styleSheets'>): Rule[] {
  const flatten = ({ cssRules }: Pick<CSSStyleSheet, 'cssRules'>): Rule[] =>
    [...cssRules].flatMap((rule) => {
      const { selectorText, style, media, cssRules: inner } = rule as CSSStyleRule & CSSMediaRule;
      if (selectorText) return selectorText.split(/,(?![^(]*\))/).map((selector) => ruleOf(selector.trim(), style));
      const applies = inner && (!media || window.matchMedia?.(media.mediaText)?.matches);
      return applies ? flatten({ cssRules: inner }) : [];
    });
  return [...root.styleSheets].flatMap(flatten).sort((first, second) => first.specificity - second.specificity);
}

export function declarationsOf(element: Element, rules: Rule[]): Declarations {
  const names = `${element.getAttribute('class')} ${element.id}`;
  function applies({ selector, needs }: Rule): boolean {
    try {
      return needs.every((name) => names.includes(name)) && !selector.includes('::') && element.matches(selector);
    } catch {
      // The DOM library does not know this selector.
      return false;
    }
  }
  const styles = [...rules.filter(applies).map(({ style }) => style), (element as HTMLElement).style ?? []];
  const values = new Map(element.localName === 'body' ? BODY : []);
  if (element.hasAttribute('hidden')) values.set('display', 'none');
  for (const priority of ['', 'important']) {
    for (const style of styles) {
      for (let index = 0; index < style.length; index++) {
        const name = style[index];
        if ((style.getPropertyPriority(name) ?? '') !== priority) continue;
        if (/^(margin|padding|border)$/.test(name))
          for (const longhand of values.keys()) if (longhand.startsWith(`${name}-`)) values.delete(longhand);
        values.set(name, style.getPropertyValue(name));
      }
    }
  }
  return values;
}
