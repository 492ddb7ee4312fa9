// One page, written for each engine: 50 posts, each with its tags and comments.
import { html } from 'hono/html'
import { a, article, b, escape, fragment, h1, h2, li, p, ul } from '../../src/html/index.ts'

export interface Post {
  id: number
  title: string
  summary: string
  featured: boolean
  author: { name: string }
  tags: string[]
  comments: { author: string; text: string }[]
}

export interface Data {
  heading: string
  posts: Post[]
}

/** About one string in four has something to escape. Parsing JSON makes them flat, as a database's are. */
export const DATA: Data = JSON.parse(
  JSON.stringify({
    heading: 'Tides & currents',
    posts: Array.from({ length: 50 }, (_, i) => ({
      id: i + 1,
      title: i % 3 ? `Notes from the harbour, part ${i}` : `Springs & neaps: "part ${i}"`,
      summary: `The water stood slack for ${i} minutes ${i % 4 ? 'before' : '<and then>'} the ebb began to run past the quay.`,
      featured: i % 5 === 0,
      author: { name: i % 2 ? 'Ines Duarte' : "Ruth O'Neill" },
      tags: ['tides', 'harbour', i % 2 ? 'charts' : 'R&D'],
      comments: Array.from({ length: i % 4 }, (_, j) => ({
        author: `Reader ${j}`,
        text: j === 1 ? 'Is 2 < 3 knots "slow"?' : 'Thank you for writing this down.',
      })),
    })),
  }),
)

export const COSMO =
  '<h1>$heading</h1>$posts[[<article id="post-$id"><h2><a href="/post/$id" title="$title">$title</a></h2>' +
  '$if{ featured }[[<b>Featured</b>]]<p>By $author|name</p><p>$summary</p><ul>$tags[[<li>$it</li>]]</ul>' +
  '$comments[[<p><b>$author</b> $text</p>]]</article>]]'

export const MOONSTALK =
  '<h1>?(heading)</h1><? for (const post of posts) { ?><article id="post-?(post.id)">' +
  '<h2><a href="/post/?(post.id)" title="?(post.title)">?(post.title)</a></h2>' +
  '<? if (post.featured) { ?><b>Featured</b><? } ?><p>By ?(post.author.name)</p><p>?(post.summary)</p>' +
  '<ul><? for (const tag of post.tags) { ?><li>?(tag)</li><? } ?></ul>' +
  '<? for (const comment of post.comments) { ?><p><b>?(comment.author)</b> ?(comment.text)</p><? } ?></article><? } ?>'

export const ETA =
  '<h1><%= it.heading %></h1><% for (const post of it.posts) { %><article id="post-<%= post.id %>">' +
  '<h2><a href="/post/<%= post.id %>" title="<%= post.title %>"><%= post.title %></a></h2>' +
  '<% if (post.featured) { %><b>Featured</b><% } %><p>By <%= post.author.name %></p><p><%= post.summary %></p>' +
  '<ul><% for (const tag of post.tags) { %><li><%= tag %></li><% } %></ul>' +
  '<% for (const comment of post.comments) { %><p><b><%= comment.author %></b> <%= comment.text %></p><% } %></article><% } %>'

export const HANDLEBARS =
  '<h1>{{heading}}</h1>{{#each posts}}<article id="post-{{id}}"><h2><a href="/post/{{id}}" title="{{title}}">{{title}}</a></h2>' +
  '{{#if featured}}<b>Featured</b>{{/if}}<p>By {{author.name}}</p><p>{{summary}}</p><ul>{{#each tags}}<li>{{this}}</li>{{/each}}</ul>' +
  '{{#each comments}}<p><b>{{author}}</b> {{text}}</p>{{/each}}</article>{{/each}}'

/** It has the same escape function as the views, and knows that an id needs none. */
export function byHand({ heading, posts }: Data): string {
  let out = `<h1>${escape(heading)}</h1>`
  for (const post of posts) {
    out += `<article id="post-${post.id}"><h2><a href="/post/${post.id}" title="${escape(post.title)}">${escape(post.title)}</a></h2>`
    if (post.featured) out += '<b>Featured</b>'
    out += `<p>By ${escape(post.author.name)}</p><p>${escape(post.summary)}</p><ul>`
    for (const tag of post.tags) out += `<li>${escape(tag)}</li>`
    out += '</ul>'
    for (const { author, text } of post.comments) out += `<p><b>${escape(author)}</b> ${escape(text)}</p>`
    out += '</article>'
  }
  return out
}

// The formatter would lay out the markup, and so change the output.
// oxfmt-ignore
export function withHono({ heading, posts }: Data): string {
  return String(html`<h1>${heading}</h1>${posts.map((post) =>
    html`<article id="post-${post.id}"><h2><a href="/post/${post.id}" title="${post.title}">${post.title}</a></h2>${
      post.featured && html`<b>Featured</b>`
    }<p>By ${post.author.name}</p><p>${post.summary}</p><ul>${
      post.tags.map((tag) => html`<li>${tag}</li>`)
    }</ul>${
      post.comments.map(({ author, text }) => html`<p><b>${author}</b> ${text}</p>`)
    }</article>`,
  )}`)
}

export function withTags({ heading, posts }: Data): string {
  const articles = posts.map((post) =>
    article(
      { id: `post-${post.id}` },
      h2(a({ href: `/post/${post.id}`, title: post.title }, post.title)),
      post.featured && b('Featured'),
      p('By ', post.author.name),
      p(post.summary),
      ul(post.tags.map((tag) => li(tag))),
      post.comments.map(({ author, text }) => p(b(author), ' ', text)),
    ),
  )
  return String(fragment(h1(heading), articles))
}
