// Everything on the page is made here from text nodes, so nothing in a file can become markup.

type Child = Node | string | null | undefined | false;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? '' : String(value));
  }
  node.append(...children.filter(isPresent));
  return node;
}

export function button(label: Child, attributes: Attributes, onClick: () => void): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, label);
  node.addEventListener('click', onClick);
  return node;
}

/** Like `replaceChildren`, but a node that stays is not moved, so it keeps its focus and scroll position. */
export function setChildren(parent: Element, children: readonly (Element | null | false)[]): void {
  const wanted = children.filter((child) => child instanceof Element);
  for (const child of [...parent.children]) if (!wanted.includes(child)) child.remove();
  wanted.forEach((child, index) => {
    const occupant = parent.children.item(index);
    if (occupant !== child) parent.insertBefore(child, occupant);
  });
}

/** Where `change` replaces the focused element, focuses the new one with the same `data-focus`. */
export function keepingFocus(change: () => void): void {
  const before = document.activeElement;
  const name = before?.getAttribute('data-focus');
  change();
  if (!name || document.activeElement === before) return;
  document.querySelector<HTMLElement>(`[data-focus="${CSS.escape(name)}"]`)?.focus({ preventScroll: true });
}

/** Keeps things from one drawing to the next, and lets go of those that a drawing did not ask for. */
export class Keeper<T> {
  private current = new Map<string, T>();
  private previous = new Map<string, T>();

  constructor(private readonly release?: (thing: T) => void) {}

  get(key: string, make: () => T): T {
    if (this.current.has(key)) return this.get(`${key}+`, make);
    const thing = this.previous.get(key) ?? make();
    this.previous.delete(key);
    this.current.set(key, thing);
    return thing;
  }

  /** The next drawing makes a new one, whatever its key. */
  forget(thing: T): void {
    for (const [key, kept] of this.previous) if (kept === thing) this.previous.delete(key);
  }

  finishDrawing(): void {
    for (const thing of this.previous.values()) this.release?.(thing);
    this.previous = this.current;
    this.current = new Map();
  }

  kept(): T[] {
    return [...this.previous.values()];
  }
}

function isPresent(child: Child): child is Node | string {
  return child !== null && child !== undefined && child !== false;
}
