import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Marked } from 'marked';
import type { Plugin } from 'vite';

const STYLE = `
  :root { color-scheme: light dark; --line: light-dark(#dfe3e9, #2e3441); --sunken: light-dark(#f1f3f6, #232833) }
  body { display: grid; gap: 0 2.5rem; max-width: 72rem; margin: 0 auto; padding: 1rem 1.25rem 4rem; font: 16px/1.55 system-ui, sans-serif }
  main { min-width: 0 }
  nav { display: flex; flex-wrap: wrap; align-content: start; gap: 0.2rem 1rem; font-size: 0.92em }
  nav a { text-decoration: none }
  nav [aria-current] { color: inherit; font-weight: 600 }
  @media (min-width: 56rem) {
    body { grid-template-columns: 12rem 1fr }
    nav { position: sticky; top: 0; flex-direction: column; align-self: start; padding-top: 2rem }
    nav > :first-child { margin-bottom: 0.8rem }
  }
  a { color: light-dark(#0a66a8, #6bbcf0) }
  img { max-width: 100% }
  code { font-size: 0.88em }
  pre { padding: 0.75rem; border-radius: 6px; background: var(--sunken); white-space: pre-wrap }
  table { display: block; overflow-x: auto; border-collapse: collapse; font-size: 0.92em }
  th, td { padding: 0.3rem 0.6rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }`;

const pageName = (file: string): string =>
  posix.basename(file).replace('README.md', 'index.md').replace(/\.md$/, '.html');

/** As GitHub makes them, so that one link works in both places. */
const anchor = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** A link to every page, in the order of the README's table of them. */
function navigation(pages: ReadonlyMap<string, string>, current: string): string {
  const readme = pages.get('README.md') ?? '';
  const rank = (file: string): number =>
    file === 'README.md' ? 0 : readme.lastIndexOf(file) + 1 || readme.length;
  const links = [...pages]
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([file, markdown]) => {
      const title = new Marked().parseInline(/^# (.*)/m.exec(markdown)?.[1] ?? file, { async: false });
      return `<a href="${pageName(file)}"${file === current ? ' aria-current="page"' : ''}>${title}</a>`;
    });
  return `<nav><a href="../index.html">← Open the planner</a>${links.join('')}</nav>`;
}

function toHtml(pages: ReadonlyMap<string, string>, file: string): string {
  const marked = new Marked({
    walkTokens(token) {
      if (token.type !== 'link' && token.type !== 'image') return;
      const [path, fragment] = token.href.split(/(?=#)/);
      if (/^(#|\w+:)/.test(path)) return;
      const target = posix.join(posix.dirname(file), path);
      if (/^(docs\/|README)/.test(target)) token.href = pageName(target) + (fragment ?? '');
      else if (target.startsWith('public/')) token.href = target.replace('public', '..');
      // The rest of the repository is no part of the page.
      else Object.assign(token, { type: 'em' });
    },
    renderer: {
      heading({ tokens, text, depth }) {
        return `<h${depth} id="${anchor(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  const body = marked.parse(pages.get(file) ?? '', { async: false });
  const title = /<h1[^>]*>(.*)<\/h1>/.exec(body)?.[1].replace(/<[^>]*>/g, '');
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${title}</title><link rel="icon" href="data:,"><style>${STYLE}</style>
${navigation(pages, file)}<main>${body}</main></html>`;
}

/** Publishes the README and `docs` beside the page, under `manual/`, so that Help leads to no other site. */
export function manual(): Plugin {
  let root = '';
  const files = (): string[] => [
    'README.md',
    ...readdirSync(join(root, 'docs'), { withFileTypes: true }).flatMap((entry) =>
      entry.isFile() ? `docs/${entry.name}` : [],
    ),
  ];
  const pages = (): Map<string, string> =>
    new Map(
      files().flatMap((file) =>
        file.endsWith('.md') ? [[file, readFileSync(join(root, file), 'utf8')] as const] : [],
      ),
    );
  const content = (file: string): string | Buffer =>
    file.endsWith('.md') ? toHtml(pages(), file) : readFileSync(join(root, file));
  return {
    name: 'manual',
    configResolved: (config) => void ({ root } = config),
    configureServer(server) {
      server.middlewares.use('/manual', (request, response, next) => {
        const file = files().find((each) => `/${pageName(each)}` === request.url);
        if (file) response.end(content(file));
        else next();
      });
    },
    generateBundle() {
      for (const file of files())
        this.emitFile({ type: 'asset', fileName: `manual/${pageName(file)}`, source: content(file) });
    },
  };
}
