import type { Action } from '../../src/core/views/page';
import type { Download, Report, Screen, ToPanel } from '../../src/core/views/screen';
import { element } from '../dom';
import type { Host } from './host';

type Place = Report['opening'];

/** Serves the screens that an offline page holds. */
export function reportHost(json: string): Host {
  const report = JSON.parse(json) as Report;
  let place = report.opening;
  let deliver: (message: ToPanel) => void = () => undefined;

  const find = ({ view, slice }: Place): Report['screens'][number] | undefined =>
    report.screens.find((saved) => saved.view === view && (slice === null || saved.slices.includes(slice)));

  const destination = (action: Action): Place | null => {
    if (action.kind !== 'set') return null;
    if (Object.keys(action.patch).some((key) => key !== 'view' && key !== 'slice')) return null;
    const asked = { ...place, ...action.patch };
    // A view that was saved for one slice alone is still reached by its tab.
    const fallback = 'slice' in action.patch ? null : { ...asked, slice: null };
    return find(asked) || (fallback && find(fallback)) ? asked : null;
  };

  const show = async (next: Place): Promise<void> => {
    place = next;
    const saved = find(next) ?? find({ ...next, slice: null });
    if (!saved) return;
    const screen = await unpack(saved.packed);
    if (place === next) deliver({ type: 'screen', screen, saved: { uri: '', state: {} } });
  };

  followSystemTheme();
  return {
    live: false,
    start(receive) {
      deliver = receive;
      void show(place);
    },
    send(message) {
      const next = message.type === 'act' ? destination(message.action) : null;
      if (next) void show(next);
      if (message.type === 'save') saveFile(message.download);
    },
    can: (action) => destination(action) !== null,
  };
}

async function unpack(packed: string): Promise<Screen> {
  const stream = new Blob([bytesOf(packed)]).stream().pipeThrough(new DecompressionStream('gzip'));
  return (await new Response(stream).json()) as Screen;
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

function saveFile({ name, type, content }: Download): void {
  const href = URL.createObjectURL(new Blob([type === 'png' ? bytesOf(content) : content]));
  element('a', { href, download: `${name}.${type}` }).click();
  URL.revokeObjectURL(href);
}

/** The page takes the class that the editor would give it. */
function followSystemTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    document.body.className = dark.matches ? 'vscode-dark' : 'vscode-light';
  };
  dark.addEventListener('change', apply);
  apply();
}
