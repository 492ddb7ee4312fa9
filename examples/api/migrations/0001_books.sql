create table book (
  id integer primary key,
  title text not null,
  author text not null,
  year integer,
  in_print boolean not null default true
);

create table review (
  id integer primary key,
  book_id integer not null references book (id) on delete cascade,
  stars integer not null,
  comment text
);

create index review_by_book on review (book_id);
