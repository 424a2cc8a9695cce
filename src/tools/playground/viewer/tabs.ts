import { button, element } from './dom.js';

/** A row of tabs, each of which shows one of `bodies`. */
export class Tabs<Name extends string> {
  readonly bar = element('div', { class: 'tabs', role: 'tablist' });
  current!: Name;
  private readonly tabs = new Map<Name, HTMLElement>();

  constructor(
    private readonly bodies: Record<Name, HTMLElement>,
    private readonly onChoice: (name: Name) => void = () => {},
  ) {
    const names = Object.keys(bodies) as Name[];
    for (const name of names)
      this.tabs.set(
        name,
        button({ role: 'tab' }, () => this.choose(name), name),
      );
    this.bar.append(...this.tabs.values());
    this.show(names[0]);
  }

  show(chosen: Name): void {
    this.current = chosen;
    for (const [name, tab] of this.tabs) {
      tab.setAttribute('aria-selected', String(name === chosen));
      this.bodies[name].hidden = name !== chosen;
    }
  }

  choose(name: Name): void {
    this.show(name);
    this.onChoice(name);
  }

  /** Puts a count after a tab's name. */
  count(name: Name, count: number, isAlarming = false): void {
    const badge = count > 0 && element('span', { class: isAlarming ? 'badge alarming' : 'badge' }, String(count));
    this.tabs.get(name)!.replaceChildren(name, badge || '');
  }
}
