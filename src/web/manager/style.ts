/** The Manager's style sheet, which is written into its page. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f6f6f3, #14161a);
  --card: light-dark(#fff, #1d2026);
  --text: light-dark(#1d2127, #e4e6ea);
  --faint: light-dark(#5d6570, #9ba3af);
  --line: light-dark(#dfe0dc, #32363f);
  --accent: light-dark(#0b6a62, #62d2c3);
  --warn: light-dark(#855000, #f2c06b);
  --bad: light-dark(#b3261e, #ff9b92);
  font: 15px/1.5 system-ui, sans-serif;
  scroll-padding-top: 4.5rem;
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--text); overflow-wrap: anywhere }
header, main { padding-inline: max(1rem, 50% - 35rem) }
header { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: .4rem 2rem; justify-content: space-between;
  align-items: baseline; padding-block: .8rem; background: var(--card); border-bottom: 1px solid var(--line) }
main { padding-bottom: 4rem }
h1 { margin: 0; font-size: 1.15rem }
h1 small { margin-left: .4rem; color: var(--faint); font-size: .9rem; font-weight: 400 }
h2 { margin: 2.2rem 0 .6rem; font-size: 1.2rem }
h3 { margin: 1.5rem 0 .5rem; font-size: 1rem }
a { color: var(--accent) }
nav { display: flex; flex-wrap: wrap; gap: .3rem 1.1rem }
nav a { color: inherit; text-decoration: none }
nav a:hover { color: var(--accent) }
nav span { padding: 0 .4rem; border-radius: 1rem; background: var(--line); font-size: .8rem }
nav :is([href="#warnings"], [href="#terms"]) span { background: var(--warn); color: var(--card) }
code, pre, input, select { font: .88rem/1.7 ui-monospace, Menlo, Consolas, monospace }
code { display: block }
pre { margin: 0; color: var(--faint); white-space: pre-wrap }
.note { margin: .2rem 0 .5rem; color: var(--faint) }
.key { padding: 0 .45rem; border: 1px solid; border-radius: 1rem; color: var(--warn); font-size: .8rem; display: inline-block }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); gap: .8rem }
article, dl, table, .warning { background: var(--card); border: 1px solid var(--line); border-radius: .5rem }
article, dl, .warning { padding: .8rem 1rem }
article[aria-current=true] { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent) }
article h3 { margin: 0 }
article h3 a { color: inherit }
article ul { margin: .7rem 0 0; padding: .6rem 0 0; border-top: 1px solid var(--line); list-style: none }
li code, .warning code, .routes td:is(:nth-child(1), :nth-child(4)), .columns td + td { color: var(--faint) }
form { display: flex; gap: .5rem; margin-bottom: .7rem }
input, select, button { padding: .45rem .7rem; border: 1px solid var(--line); border-radius: .4rem; background: var(--card); color: inherit }
input { flex: 1; min-width: 0 }
button { padding-inline: 1.1rem; font: inherit; font-weight: 600; white-space: nowrap; cursor: pointer }
button:not(.plain) { border-color: var(--accent); background: var(--accent); color: var(--card) }
.verdict { margin: .8rem 0 .5rem; font-weight: 600 }
.good { color: var(--accent) }
.bad { color: var(--bad) }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .25rem 1.2rem; margin: 0 }
dt { color: var(--faint) }
dd { margin: 0 }
table { width: 100%; border-spacing: 0 }
th, td { padding: .4rem .8rem; text-align: left; vertical-align: baseline }
th { color: var(--faint); font-size: .8rem; white-space: nowrap }
td { border-top: 1px solid var(--line) }
.routes td:nth-child(-n + 2) { font-size: .8rem; overflow-wrap: normal }
.routes td:nth-child(2) { color: var(--accent); font-weight: 600 }
.columns { border: 0 }
.columns :is(th, td) { padding: .2rem .7rem .2rem 0; font-size: .85rem }
.columns td:nth-child(2) { white-space: nowrap }
.warning { margin-bottom: .6rem; border-left: 3px solid var(--warn) }
.warning p { margin: .1rem 0 }
summary { margin: .6rem 0; cursor: pointer }
.pager { display: flex; flex-wrap: wrap; gap: 1rem; justify-content: center }
@media (max-width: 44rem) {
  :root { scroll-padding-top: .5rem }
  header { position: static }
  input, select { font-size: 16px }
  :is(.routes, .stacked) thead, :is(.routes, .stacked) td:empty { display: none }
  :is(.routes, .stacked) tr { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 .6rem; padding: .5rem .8rem }
  :is(.routes, .stacked) tr + tr { border-top: 1px solid var(--line) }
  :is(.routes, .stacked) td { padding: 0; border: 0 }
  .routes td:nth-child(4), .stacked td { width: 100% }
}
`
