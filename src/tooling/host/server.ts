import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ensureHost, type HostAge } from './install';

const START_TIMEOUT_MS = 180_000;

/** Nothing here may reach for the network, or put a prompt between the user and the file. */
const QUIET_SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoUpdate': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.settings.enableNaturalLanguageSearch': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.editorLargeFileConfirmation': 1024,
  'workbench.editor.enablePreview': false,
  'security.workspace.trust.startupPrompt': 'never',
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
};

export interface EditorOptions {
  /** An empty folder with a short path, since Unix sockets go there. */
  readonly profile: string;
  readonly vsix: string;
  readonly age?: HostAge;
  /** Required of a host that is left running for a person. */
  readonly password?: string;
  /** Opens folders untrusted, in Restricted Mode. */
  readonly restricted?: boolean;
}

export interface RunningEditor {
  readonly origin: string;
  readonly process: ChildProcess;
  stop(): void;
}

/** Starts VS Code on a free loopback port, with the extension installed in a profile of its own. */
export async function startEditor({
  profile,
  vsix,
  password,
  restricted,
  age = 'oldest',
}: EditorOptions): Promise<RunningEditor> {
  const host = ensureHost(age);
  const inProfile = (name: string): string => path.join(profile, name);
  for (const folder of ['home', 'tmp', 'user/User', 'user/Machine'])
    fs.mkdirSync(inProfile(folder), { recursive: true });
  fs.writeFileSync(inProfile('user/User/settings.json'), JSON.stringify(QUIET_SETTINGS, null, 2));
  writeSettings(profile, {});
  const auth = password === undefined ? 'auth: none' : `auth: password\npassword: "${password}"`;
  fs.writeFileSync(inProfile('config.yaml'), `${auth}\n`, { mode: 0o600 });

  // No inherited PORT, proxy or hook of an enclosing editor. The empty gallery turns the marketplace off.
  const env = {
    PATH: process.env.PATH,
    HOME: inProfile('home'),
    TMPDIR: inProfile('tmp'),
    EXTENSIONS_GALLERY: '{}',
  };
  const command = [
    host.entry,
    `--config=${inProfile('config.yaml')}`,
    `--user-data-dir=${inProfile('user')}`,
    `--extensions-dir=${inProfile('extensions')}`,
  ];
  const said = execFileSync(host.node, [...command, '--install-extension', vsix], { env, stdio: 'pipe' });
  if (!said.includes('successfully installed')) throw new Error(`Could not install ${vsix}: ${String(said)}`);

  const flags = [
    '--bind-addr=127.0.0.1:0',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-getting-started-override',
    '--disable-proxy',
    '--ignore-last-opened',
    ...(restricted ? [] : ['--disable-workspace-trust']),
  ];
  const server = spawn(host.node, [...command, ...flags], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const stop = (): void => {
    process.off('exit', stop);
    stopGroup(server);
  };
  process.once('exit', stop);
  return { origin: await listeningAddress(server, inProfile('server.log')), process: server, stop };
}

/** Replaces the machine's settings, which a running editor watches, unlike the user's. */
export function writeSettings(profile: string, settings: Readonly<Record<string, unknown>>): void {
  fs.writeFileSync(path.join(profile, 'user/Machine/settings.json'), JSON.stringify(settings));
}

/** The address that opens a folder or a `.code-workspace` file, and perhaps a file in it. */
export function addressOf(origin: string, workspace: string, file?: string): string {
  const query = new URLSearchParams({
    [workspace.endsWith('.code-workspace') ? 'workspace' : 'folder']: workspace,
  });
  if (file)
    query.set('payload', JSON.stringify([['openFile', `vscode-remote://${new URL(origin).host}${file}`]]));
  return `${origin}/?${query.toString()}`;
}

function listeningAddress(server: ChildProcess, logFile: string): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = '';
    const fail = (): void => reject(new Error(`VS Code did not start:\n${output}`));
    setTimeout(fail, START_TIMEOUT_MS).unref();
    server.on('exit', fail);
    const log = fs.createWriteStream(logFile);
    for (const stream of [server.stdout, server.stderr]) {
      stream?.pipe(log, { end: false });
      stream?.on('data', (data) => {
        output += String(data);
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output);
        if (address) resolve(address[1]);
      });
    }
  });
}

/** The server leads its own process group, which holds its extension hosts and their children. */
function stopGroup(server: ChildProcess): void {
  if (server.pid === undefined) return;
  try {
    process.kill(-server.pid, 'SIGKILL');
  } catch {
    server.kill('SIGKILL');
  }
}
