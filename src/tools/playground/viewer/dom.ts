type Child = Node | string | null | undefined | false;

/** Makes an element. Strings become text nodes, so nothing that a program wrote is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = withAttributes(document.createElement(tag), attributes);
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

export function shape(tag: string, attributes: Record<string, string>): SVGElement {
  return withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes);
}

function withAttributes<Made extends Element>(made: Made, attributes: Record<string, string>): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

export function button(
  attributes: Record<string, string>,
  action: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, ...children);
  made.addEventListener('click', action);
  return made;
}

export function panel(title: string, body: HTMLElement): HTMLElement {
  body.tabIndex = 0;
  return element('section', { class: 'panel', 'aria-label': title }, element('h2', {}, title), body);
}

const THEME_KEY = 'glassbox-gl.theme';

/** Storage may be turned off, and then the choice lasts as long as the page. */
function stored(use: (storage: Storage) => string | null | void): string | null | void {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

/** The page follows the system's theme until this is pressed. */
export function themeButton(): HTMLButtonElement {
  const { dataset } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen = stored((storage) => storage.getItem(THEME_KEY));
  const apply = (): string => (dataset.theme = (chosen ? chosen === 'dark' : system.matches) ? 'dark' : 'light');
  system.addEventListener('change', apply);
  apply();
  const toggle = (): void => {
    chosen = dataset.theme === 'dark' ? 'light' : 'dark';
    stored((storage) => storage.setItem(THEME_KEY, apply()));
    apply();
  };
  return button({ 'aria-label': 'Switch between light and dark', title: 'Light or dark' }, toggle, '◐');
}
