create table post (
  id integer primary key,
  title text not null,
  summary text not null default '',
  body text not null, -- Markdown
  n_comments integer not null default 0,
  published_at datetime -- null for a draft
);

create index post_by_date on post (published_at);

create table comment (
  id integer primary key,
  post_id integer not null references post (id) on delete cascade,
  author text,
  email text,
  url text,
  body text not null, -- Markdown, as typed
  html text not null, -- rendered once, as a page may show hundreds
  created_at datetime not null default current_timestamp
);

create index comment_by_post on comment (post_id);

create table page (
  id integer primary key,
  title text not null,
  body text not null -- Markdown
);

-- The count changes in the same statement as the comments, so concurrent writers cannot lose one.
CREATE TRIGGER comment_added AFTER INSERT ON comment
BEGIN
  update post set n_comments = n_comments + 1 where id = new.post_id;
END;

CREATE TRIGGER comment_removed AFTER DELETE ON comment
BEGIN
  update post set n_comments = n_comments - 1 where id = old.post_id;
END;
