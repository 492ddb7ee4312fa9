-- Copied by rotas build from an application's migrations/0001_tables.sql. Commit it; do not edit it.
-- Times are seconds since 1970. A site is its domain, or '' for the default one.

create table _rotas_people (
  id integer primary key autoincrement, -- never reused, so nobody inherits a removed user's rows
  site text not null,
  name text not null,
  handle text not null, -- the name, with case and width folded
  password text not null, -- a hash, as a PHC string
  created_at integer not null default (unixepoch()),
  unique (site, handle)
) strict;

create table _rotas_people_keys (
  person_id integer not null references _rotas_people (id) on delete cascade,
  key text not null,
  primary key (person_id, key)
) strict, without rowid;

create table _rotas_people_sign_ins (
  id integer primary key,
  digest text not null unique, -- of the site and the cookie's token
  person_id integer not null references _rotas_people (id) on delete cascade,
  expires_at integer not null
) strict;

create index _rotas_people_sign_ins_by_person on _rotas_people_sign_ins (person_id);
create index _rotas_people_sign_ins_by_expiry on _rotas_people_sign_ins (expires_at);

create table _rotas_people_attempts (
  id integer primary key,
  target text not null, -- a digest of the site and the name that was tried
  source text not null, -- a digest of the site and the client's network
  expires_at integer not null
) strict;

create index _rotas_people_attempts_by_target on _rotas_people_attempts (target);
create index _rotas_people_attempts_by_source on _rotas_people_attempts (source);
create index _rotas_people_attempts_by_expiry on _rotas_people_attempts (expires_at);
