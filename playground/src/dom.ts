// Elements are made only here, and strings become only text: nothing that a program says is ever parsed as markup.

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className = '', ...children: Child[]) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function shape(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function button(className: string, action: () => void, ...children: Child[]): HTMLButtonElement {
  return Object.assign(element('button', className, ...children), { type: 'button', onclick: action });
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element ${id}`);
  return found as Kind;
}

/** Enables or disables a button. The keyboard's focus moves to `fallback` rather than being lost. */
export function enable(id: string, isEnabled: boolean, fallback: HTMLElement): void {
  const control = byId<HTMLButtonElement>(id);
  if (!isEnabled && document.activeElement === control) fallback.focus({ preventScroll: true });
  control.disabled = !isEnabled;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Returns a function that has `action` run once, before the next frame. */
export function oncePerFrame(action: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      action();
    });
  };
}
