import type { SavedPanel, ToPanel } from '../../src/core/views/screen';
import type { Host } from './host';

export function editorHost(): Host {
  const editor = acquireVsCodeApi<SavedPanel>();
  return {
    live: true,
    start(receive) {
      window.addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
        if (data.type === 'screen') editor.setState(data.saved);
        receive(data);
      });
      editor.postMessage({ type: 'ready' });
    },
    send: (message) => editor.postMessage(message),
    can: () => true,
  };
}
