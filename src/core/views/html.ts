// The document around the panel's script. It may load nothing but what is named here.
import { REPORT_ELEMENT_ID, type Report } from './screen';

/** The source text of the panel's script and style sheet. */
export interface Assets {
  readonly script: string;
  readonly style: string;
}

/** For the editor, which serves the two files from `origin`. */
export function panelHtml(addresses: Assets, origin: string, nonce: string): string {
  return documentOf(
    'Smilescope',
    `script-src 'nonce-${nonce}'; style-src ${origin}`,
    `<link rel="stylesheet" href="${escape(addresses.style)}">`,
    `<script nonce="${nonce}" src="${escape(addresses.script)}"></script>`,
  );
}

/** One file that works offline. `digest` gives a text's SHA-256 in base64, by which alone it may run. */
export function reportHtml(
  title: string,
  report: Report,
  assets: Assets,
  digest: (text: string) => string,
): string {
  const withoutSourceMap = (text: string): string => text.replace(/\/[/*]# sourceMappingURL=.*\s*$/, '');
  const script = withoutSourceMap(assets.script).replace(/<(?=\/script|!--)/gi, '\\x3c');
  const style = withoutSourceMap(assets.style);
  const json = JSON.stringify(report).replaceAll('<', '\\u003c');
  return documentOf(
    title,
    `script-src 'sha256-${digest(script)}'; style-src 'sha256-${digest(style)}'`,
    `<style>${style}</style>`,
    `<p class="report-title">${escape(title)}</p>
<noscript>This page draws its charts with JavaScript.</noscript>
<script type="application/json" id="${REPORT_ELEMENT_ID}">${json}</script>
<script>${script}</script>`,
  );
}

function documentOf(title: string, allowed: string, head: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; ${allowed}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
${head}
</head>
<body>
${body}
</body>
</html>
`;
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
