import type { Role } from '../src/core/views/page';

/** The colours that a canvas needs, read from the style sheet. */
export interface Theme {
  readonly background: string;
  readonly text: string;
  readonly faintText: string;
  readonly grid: string;
  readonly font: string;
  colourOf(role: Role): string;
}

const CATEGORY_COUNT = 8;
/** Viridis (Smith and van der Walt 2015), which keeps its order under every kind of colour blindness. */
const RAMP = [
  '#440154',
  '#472d7b',
  '#3b528b',
  '#2c728e',
  '#21918c',
  '#28ae80',
  '#5ec962',
  '#addc30',
  '#fde725',
];
/** Lines skip the end of the ramp that would vanish into the background. */
const LINE_RAMP = { light: [0.8, 0], dark: [1, 0.36] };

export function readTheme(): Theme {
  const style = getComputedStyle(document.body);
  const variable = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  const [first, last] = LINE_RAMP[style.colorScheme === 'dark' ? 'dark' : 'light'];
  return {
    background: variable('background'),
    text: variable('text'),
    faintText: variable('faint-text'),
    grid: variable('grid'),
    font: style.fontFamily,
    colourOf(role) {
      if (typeof role === 'string') return variable(role);
      if ('category' in role) return variable(`category-${role.category % CATEGORY_COUNT}`);
      return rampColour(first + role.ramp * (last - first));
    },
  };
}

/** The editor changes theme by rewriting the root's variables and the body's class. */
export function onThemeChange(listener: () => void): void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  observer.observe(document.body, { attributeFilter: ['class'] });
}

export function rampColour(share: number): string {
  const position = Math.min(Math.max(share, 0), 1) * (RAMP.length - 1);
  const index = Math.min(Math.floor(position), RAMP.length - 2);
  const channels = [1, 3, 5].map((offset) => {
    const [from, to] = [index, index + 1].map((stop) => parseInt(RAMP[stop].slice(offset, offset + 2), 16));
    return Math.round(from + (position - index) * (to - from));
  });
  return `rgb(${channels.join(', ')})`;
}
