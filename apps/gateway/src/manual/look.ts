// Kept as text, so that compiling is all that the manual needs.

export const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#0b6e75"/>' +
  '<path d="M16 11c-2.5-2-6-2-9-1.5v13c3-.5 6.5-.5 9 1.5 2.5-2 6-2 9-1.5v-13c-3-.5-6.5-.5-9 1.5v13" fill="none" ' +
  'stroke="#fff" stroke-width="2" stroke-linejoin="round"/></svg>';

export const STYLESHEET = `
:root { --paper: #fff; --tint: #f2f6f6; --line: #d8e1e2; --ink: #17262a; --soft: #4e6166; --accent: #0b6e75; }
@media screen and (prefers-color-scheme: dark) {
  :root { --paper: #10181a; --tint: #1a2629; --line: #2e3f43; --ink: #e3ecee; --soft: #a2b4b8; --accent: #63cdd4; }
}
* { box-sizing: border-box; }
html { scroll-padding-top: 4.5rem; -webkit-text-size-adjust: 100%; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 1rem/1.6 system-ui, sans-serif; }
a { color: var(--accent); text-underline-offset: 0.18em; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }

header {
  position: sticky; top: 0; z-index: 1; display: flex; justify-content: space-between; align-items: center;
  height: 3.5rem; padding: 0 max(1rem, 50% - 35rem); border-bottom: 1px solid var(--line); background: var(--paper);
}
header nav { display: flex; gap: 1rem; font-size: 0.9375rem; }
header a { padding: 0.5rem 0; text-decoration: none; }
header a:hover { text-decoration: underline; }
.brand { display: flex; gap: 0.6rem; align-items: center; color: var(--ink); font-weight: 650; }

.sheet { max-width: 72rem; margin: 0 auto; padding: 0 1rem; }
main { min-width: 0; padding: 1.75rem 0 2rem; overflow-wrap: break-word; }
h1, h2, h3 { line-height: 1.25; letter-spacing: -0.01em; }
h1 { margin: 0 0 0.75rem; font-size: clamp(1.75rem, 5vw, 2.25rem); }
h1 + p { margin-top: 0; color: var(--soft); font-size: 1.125rem; }
h2 { margin: 2.5rem 0 0.75rem; font-size: 1.375rem; }
h3 { margin: 1.75rem 0 0.5rem; font-size: 1.125rem; }
main p, main li { max-width: 46rem; }
main li + li { margin-top: 0.3rem; }
main ul, main ol { padding-left: 1.4rem; }
main img { max-width: 100%; height: auto; border: 1px solid var(--line); border-radius: 0.5rem; }
blockquote { margin: 1rem 0; padding-left: 1rem; border-left: 3px solid var(--accent); }
.anchor { padding: 0 0.4rem; text-decoration: none; opacity: 0; }
.anchor::after { content: '#'; }
:hover > .anchor, .anchor:focus { opacity: 1; }

code { padding: 0.1em 0.3em; border-radius: 0.25rem; background: var(--tint); font: 0.875em ui-monospace, monospace; }
:is(p, li, td) > code { display: inline-block; max-width: 100%; padding-block: 0; }
pre, .table { margin: 1rem 0; overflow-x: auto; border: 1px solid var(--line); border-radius: 0.5rem; }
pre { padding: 0.85rem 1rem; background: var(--tint); }
pre code { padding: 0; line-height: 1.55; }
table { width: 100%; border-collapse: collapse; font-size: 0.9375rem; line-height: 1.45; font-variant-numeric: tabular-nums; }
th, td { padding: 0.5rem 0.75rem; vertical-align: top; }
th { background: var(--tint); }
th:not([align]) { text-align: left; }
td { border-top: 1px solid var(--line); }

.turn { display: flex; gap: 1rem; margin-top: 3rem; border-top: 1px solid var(--line); color: var(--soft); font-size: 0.875rem; }
.turn a { display: block; font-size: 1rem; }
.turn .next { margin-left: auto; text-align: right; }

.contents { padding: 0.5rem 0 2rem; border-top: 1px solid var(--line); font-size: 0.9375rem; }
.contents p { margin: 1.4rem 0.6rem 0.3rem; color: var(--soft); font-size: 0.8125rem; font-weight: 650; }
.contents ul { margin: 0; padding: 0; list-style: none; }
.contents a { display: block; padding: 0.3rem 0.6rem; border-radius: 0.375rem; color: var(--ink); line-height: 1.35; text-decoration: none; }
.contents a:hover, .contents [aria-current] { background: var(--tint); }
.contents [aria-current] { color: var(--accent); font-weight: 650; }
.contents ul ul { margin: 0.25rem 0 0.25rem 0.75rem; border-left: 1px solid var(--line); font-size: 0.875rem; }
.contents ul ul a { color: var(--soft); }

@media screen and (max-width: 40rem) {
  td:last-child { min-width: 11rem; }
}
@media screen and (min-width: 56rem) {
  .sheet { display: grid; grid-template-columns: 15rem minmax(0, 1fr); gap: 3rem; align-items: start; }
  .contents { position: sticky; top: 3.5rem; order: -1; max-height: calc(100vh - 3.5rem); overflow-y: auto; border: 0; }
  .to-contents { display: none; }
}
@media print {
  header, nav, .anchor { display: none; }
  pre { white-space: pre-wrap; }
}
`;
