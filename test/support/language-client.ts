import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import path from 'node:path';
import { createProtocolConnection, ProgressType } from 'vscode-languageserver/node';

const SERVER = path.join(__dirname, '../../dist/server.js');

/** Talks to the built language server over standard input and output, as any editor would. */
export class LanguageClient {
  /** What the server is told when it asks for the `smilescope` settings of a URI. */
  settingsFor: (uri: string) => object = () => ({});
  process = spawn(process.execPath, [SERVER, '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  connection = createProtocolConnection(this.process.stdout, this.process.stdin);
  #versions = new Map();
  #reports = new EventEmitter();
  #jobs = 0;

  static async start() {
    const client = new LanguageClient();
    const { connection } = client;
    let published;
    connection.onNotification('textDocument/publishDiagnostics', (params) => (published = params));
    connection.onNotification('smilescope/status', ({ uri, summary }) => {
      client.#reports.emit(`${uri} ${published.version}`, { diagnostics: published.diagnostics, summary });
    });
    connection.onRequest('workspace/configuration', ({ items }) =>
      items.map((item) => client.settingsFor(item.scopeUri)),
    );
    connection.listen();
    const capabilities = { workspace: { configuration: true } };
    await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities });
    await connection.sendNotification('initialized', {});
    return client;
  }

  /** Each of these resolves to the `{ diagnostics, summary }` that follow from it. */
  open(uri, text) {
    this.#versions.set(uri, 1);
    return this.notify(uri, 'textDocument/didOpen', {
      textDocument: { uri, languageId: 'plaintext', version: 1, text },
    });
  }

  /** Takes the protocol's text edits, which must not overlap. */
  edit(uri, ...edits) {
    const version = this.#versions.get(uri) + 1;
    this.#versions.set(uri, version);
    const contentChanges = edits.map(({ range, newText }) => ({ range, text: newText })).reverse();
    return this.notify(uri, 'textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  close(uri) {
    this.#versions.delete(uri);
    return this.notify(uri, 'textDocument/didClose', { textDocument: { uri } });
  }

  async notify(uri, method, params) {
    const report = once(this.#reports, `${uri} ${this.#versions.get(uri)}`);
    await this.connection.sendNotification(method, params);
    return (await report)[0];
  }

  /** A `textDocument/…` request. */
  ask(feature, uri, params = {}) {
    return this.connection.sendRequest(`textDocument/${feature}`, { textDocument: { uri }, ...params });
  }

  /** The hover's Markdown, or null. Line and character count from 0. */
  async hover(uri, line, character) {
    return (await this.ask('hover', uri, { position: { line, character } }))?.contents.value ?? null;
  }

  runJob(name, params, { lane, token, onProgress } = {}) {
    const progressToken = `job-${++this.#jobs}`;
    this.connection.onProgress(new ProgressType(), progressToken, (progress) => onProgress?.(progress));
    return this.connection.sendRequest(
      'smilescope/job',
      { name, params, lane, progressToken },
      ...(token ? [token] : []),
    );
  }

  async stop() {
    const exited = once(this.process, 'exit');
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    await exited;
    this.connection.dispose();
  }
}
