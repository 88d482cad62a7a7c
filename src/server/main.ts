import {
  CodeActionKind,
  createConnection,
  ProposedFeatures,
  TextDocumentSyncKind,
  type ClientCapabilities,
} from 'vscode-languageserver/node';
import { Documents } from './documents';
import { registerCodeActions } from './features/code-actions';
import { registerCodeLens } from './features/code-lens';
import { registerDiagnostics } from './features/diagnostics';
import { registerHover } from './features/hover';
import { registerInlayHints } from './features/inlay-hints';
import { registerJobs } from './features/jobs';
import { registerOutline } from './features/outline';
import { registerPanel } from './panel';
import type { ClientNotifications } from './protocol';

const FEATURES = [
  registerDiagnostics,
  registerHover,
  registerCodeActions,
  registerCodeLens,
  registerOutline,
  registerInlayHints,
  registerJobs,
  registerPanel,
];

const connection = createConnection(ProposedFeatures.all);
let client: ClientCapabilities['workspace'];

const documents = new Documents(connection, (scopeUri) =>
  client?.configuration
    ? connection.workspace.getConfiguration({ scopeUri, section: 'smilescope' })
    : Promise.resolve({}),
);

function surroundingsChanged(): void {
  documents.reloadSurroundings();
  if (client?.codeLens?.refreshSupport) void connection.sendRequest('workspace/codeLens/refresh');
  if (client?.inlayHint?.refreshSupport) void connection.languages.inlayHint.refresh();
}

connection.onInitialize(({ capabilities }) => {
  client = capabilities.workspace;
  return {
    serverInfo: { name: 'Smilescope' },
    capabilities: {
      textDocumentSync: TextDocumentSyncKind.Incremental,
      hoverProvider: true,
      codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      codeLensProvider: { resolveProvider: true },
      documentSymbolProvider: { label: 'Smilescope' },
      inlayHintProvider: true,
    },
  };
});
connection.onDidChangeConfiguration(surroundingsChanged);
connection.onDidChangeWatchedFiles(surroundingsChanged);
connection.onNotification(
  'smilescope/assumptions',
  (params: ClientNotifications['smilescope/assumptions']) => {
    documents.setUnsavedAssumptions(params.uri, params.assumptions);
    surroundingsChanged();
  },
);
for (const register of FEATURES) register({ connection, documents });
connection.listen();
